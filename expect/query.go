package expect

import (
	"bytes"
	"context"
	"errors"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/text/vt"
)

const (
	// answerDelay is the silence after which a peer is taken to be waiting for its answer.
	answerDelay = 100 * time.Millisecond
	// maxAnswerLen bounds the answers to one read, so that a flood of queries cannot fill the line.
	maxAnswerLen = 256
)

// queries answers what a peer asks its terminal.
//
// BusyBox asks after each prompt, and does not wait. A script may have typed its next
// command before it reads that query, and an answer would then be the command's input.
// So an answer in doubt is held back until the peer is silent or we send more, and is
// dropped if a line ends first.
type queries struct {
	cols, rows int
	onScreen   []vt.Position // where the screen's cursor was at the queries in this read

	answers []byte // to those in this read
	awaited bool   // the peer surely waits for them
	textEnd int    // the length of the unread text at the last of them

	// A send may come from another goroutine than the wait.
	typed atomic.Bool
	held  atomic.Pointer[[]byte]
}

// note takes a query, which came after text.
func (q *queries) note(query vt.Query, text []byte) {
	cursor := query.Moved
	switch {
	case query.Kind == vt.QueryPosition && len(q.onScreen) > 0:
		cursor, q.onScreen = q.onScreen[0], q.onScreen[1:]
	case cursor == vt.Position{}:
		line := text[max(0, len(text)-q.cols):]
		cursor = vt.Position{Row: q.rows, Col: 1 + utf8.RuneCount(line[bytes.LastIndexAny(line, "\r\n")+1:])}
	}
	if len(q.answers) < maxAnswerLen {
		q.answers = append(q.answers, query.Kind.Answer(vt.Position{Row: min(cursor.Row, q.rows), Col: min(cursor.Col, q.cols)})...)
	}
	q.awaited = q.awaited || query.Moved != vt.Position{} || !q.typed.Load()
	q.textEnd = len(text)
}

// answerQueries deals with those in the last read, whose text starts at the given offset.
func (s *Session) answerQueries(ctx context.Context, textStart int) {
	q := &s.queries
	if q.answers == nil && q.held.Load() == nil {
		return
	}
	if q.answers != nil {
		q.held.Store(new(q.answers))
		textStart = q.textEnd
	}
	if q.awaited {
		s.sendHeldAnswers(ctx)
	} else if bytes.IndexByte(s.unread[textStart:], '\n') >= 0 {
		q.held.Store(nil)
	}
	q.answers, q.awaited = nil, false
}

func (s *Session) sendHeldAnswers(ctx context.Context) {
	if s.queries.held.Load() == nil { // which costs less than Swap
		return
	}
	if answers := s.queries.held.Swap(nil); answers != nil {
		_ = s.write(ctx, string(*answers)) // The next read or send says what is wrong.
	}
}

// readOrAnswer is read, but sends the held answers if the peer stays silent.
func (s *Session) readOrAnswer(ctx context.Context, deadline time.Time, use func([]byte)) error {
	if s.queries.held.Load() != nil && time.Until(deadline) > answerDelay {
		if err := s.read(ctx, time.Now().Add(answerDelay), use); !errors.Is(err, ErrTimeout) {
			return err
		}
		s.sendHeldAnswers(ctx)
	}
	return s.read(ctx, deadline, use)
}
