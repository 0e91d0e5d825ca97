package console

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/teltool/teltool/internal/client"
)

// receiver returns the function that reads a session's data, as UTF-8 if the
// session has an encoding.
func receiver(session *client.Session) func(context.Context) ([]byte, error) {
	buffer := make([]byte, 32<<10)
	var decoder converter
	if charset := session.Options().Encoding; charset != nil {
		decoder.transformer = charset.NewDecoder()
	}
	return func(ctx context.Context) ([]byte, error) {
		n, err := readUntilDone(ctx, session, buffer)
		return decoder.convert(buffer[:n]), err
	}
}

// sender sends what is typed. It reports no failure: reading finds that the
// connection is lost, after all that the peer had still sent.
type sender struct {
	session *client.Session
	queues  bool // so that the escape character works when the peer does not read

	mu      sync.Mutex
	encoder converter
}

func newSender(session *client.Session, terminal bool) *sender {
	s := &sender{session: session, queues: terminal && session.Conn() != nil}
	if charset := session.Options().Encoding; charset != nil {
		s.encoder.transformer = encoding.ReplaceUnsupported(charset.NewEncoder())
	}
	return s
}

func (s *sender) send(ctx context.Context, data []byte) {
	if len(data) == 0 {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	data = s.encoder.convert(data)
	pace := s.session.Options().Pace
	if pace == 0 {
		s.write(ctx, data)
		return
	}
	for one := range slices.Chunk(data, 1) {
		s.write(ctx, one)
		select {
		case <-time.After(pace):
		case <-ctx.Done():
			return
		}
	}
}

func (s *sender) write(ctx context.Context, data []byte) {
	if s.queues && s.session.MaySend() == nil {
		_ = s.session.Conn().Post(data)
		return
	}
	defer interruptWhenDone(ctx, s.session.SetWriteDeadline)()
	_, _ = s.session.Write(data)
}

// converter changes the encoding of a stream that may be split inside a
// character. The zero value changes nothing.
type converter struct {
	transformer transform.Transformer
	held        []byte
}

func (c *converter) convert(data []byte) []byte {
	if c.transformer == nil {
		return data
	}
	const growth = 4                  // the most bytes that one can become
	source := append(c.held, data...) //nolint:gocritic // held is rebuilt below
	converted := make([]byte, growth*len(source))
	n, used, err := c.transformer.Transform(converted, source, false)
	if c.held = nil; errors.Is(err, transform.ErrShortSrc) {
		c.held = source[used:]
	}
	return converted[:n]
}
