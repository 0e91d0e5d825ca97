package asciicast

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/text/secret"
)

// A secret may be typed and echoed a key at a time, and be known as one only
// afterwards. So events wait in memory, and are masked as late as possible.
const (
	maxHeld       = 1 << 20
	minHeld       = maxHeld / 4
	eventOverhead = 64
	maxEventSize  = 32 << 10
)

// Header describes a recording. A size that is left out is 80 by 24.
type Header struct {
	Title      string
	Term       string
	Cols, Rows int
}

// A Writer writes one recording. It and its Tracks are safe for concurrent use.
type Writer struct {
	mu      sync.Mutex
	out     *bufio.Writer // keeps its first error for Close: a full disk must not break a dialogue
	secrets *secret.Set
	rules   secret.Rules   // nil for none
	numbers map[string]int // of the secrets masked so far
	start   time.Time
	tracks  int
	current int // the track of the last event written
	held    []event
	size    int // of held
	closed  bool
}

// A Track records one connection. A nil Track records nothing.
type Track struct {
	w             *Writer
	number        int
	input, output stream
}

type event struct {
	at     time.Duration
	track  int
	stream *stream // nil for a hangup
	size   int     // how much of the stream it is
}

// NewWriter starts a recording, which is whole only after Close. All of secrets
// are masked, also in what came shortly before they were added.
func NewWriter(out io.Writer, header Header, secrets *secret.Set) *Writer {
	w := &Writer{out: bufio.NewWriter(out), secrets: secrets, numbers: map[string]int{}, start: time.Now(), current: 1}
	type environment struct {
		Term string `json:"TERM,omitempty"`
	}
	_ = json.NewEncoder(w.out).Encode(struct { // Close reports what fails
		Version   int         `json:"version"`
		Width     int         `json:"width"`
		Height    int         `json:"height"`
		Timestamp int64       `json:"timestamp"`
		Title     string      `json:"title,omitempty"`
		Env       environment `json:"env,omitzero"`
	}{2, cmp.Or(header.Cols, 80), cmp.Or(header.Rows, 24), w.start.Unix(), secrets.Mask(header.Title), environment{header.Term}})
	return w
}

// Redact makes the Tracks that are started from now on also mask what rules find. A secret that
// was typed is masked like a password; one that only the device printed is replayed as <redacted>.
func (w *Writer) Redact(rules secret.Rules) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.rules = rules
}

// Track starts to record another connection.
func (w *Writer) Track() *Track {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.tracks++
	t := &Track{w: w, number: w.tracks, input: stream{code: codeInput}, output: stream{code: codeOutput}}
	if w.rules != nil {
		scanner := secret.NewScanner(w.rules)
		t.input.scanner, t.output.scanner = scanner, scanner
	}
	return t
}

// Input records what the client types. Call it before sending, or the answer may come first.
func (t *Track) Input(data []byte) {
	if t != nil {
		t.record(&t.input, data)
	}
}

// Output records what the device sent, without TELNET's commands.
func (t *Track) Output(data []byte) {
	if t != nil {
		t.record(&t.output, data)
	}
}

// Hangup records that the device closed the connection.
func (t *Track) Hangup() {
	if t != nil {
		t.w.add(t.number, nil, nil)
	}
}

func (t *Track) record(s *stream, data []byte) {
	for part := range slices.Chunk(data, maxEventSize) {
		t.w.add(t.number, s, part)
	}
}

func (w *Writer) add(track int, s *stream, data []byte) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.closed {
		return
	}
	if s != nil {
		s.add(data, w.secrets)
	}
	w.held = append(w.held, event{time.Since(w.start), track, s, len(data)})
	if w.size += len(data) + eventOverhead; w.size > maxHeld {
		w.release(minHeld)
	}
}

// Close writes what is still held, and returns the first error in writing.
func (w *Writer) Close() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.closed = true
	w.release(0)
	if err := w.out.Flush(); err != nil {
		return fmt.Errorf("writing the recording: %w", err)
	}
	return nil
}

// release writes the oldest events, until no more than keep bytes are held.
func (w *Writer) release(keep int) {
	searched := map[*stream]bool{nil: true}
	for w.size > keep {
		e := w.held[0]
		w.held, w.size = w.held[1:], w.size-e.size-eventOverhead
		if !searched[e.stream] {
			searched[e.stream] = true
			e.stream.findSecrets(w.secrets, w.closed)
		}
		if e.track != w.current {
			w.current = e.track
			w.write(e.at, codeMarker, []byte(connectionLabel+strconv.Itoa(e.track)))
		}
		if e.stream == nil {
			w.write(e.at, codeMarker, []byte(hangupLabel))
		} else if text := e.stream.take(e.size, w.numberOf); len(text) > 0 {
			w.write(e.at, e.stream.code, text)
		}
	}
	_ = w.out.Flush() // so that a crash leaves whole lines; Close reports what fails
}

func (w *Writer) write(at time.Duration, code string, text []byte) {
	fmt.Fprintf(w.out, "[%.6f, %q, \"%s\"]\n", at.Seconds(), code, text)
}

func (w *Writer) numberOf(secret string) int {
	if _, ok := w.numbers[secret]; !ok {
		w.numbers[secret] = len(w.numbers)
	}
	return w.numbers[secret]
}
