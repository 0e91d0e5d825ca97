package expect

import (
	"fmt"
	"io"
	"sync"

	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/vt"
)

// transcript copies what arrives to a log. A nil transcript drops it.
//
// It masks after filtering, so that a secret echoed between cursor moves is
// still recognised.
type transcript struct {
	mu     sync.Mutex // Close may come from another goroutine
	filter vt.Filter
	text   []byte
	out    *secret.Writer
	err    error
}

func newTranscript(out io.Writer, secrets *secret.Set) *transcript {
	if out == nil {
		return nil
	}
	return &transcript{out: secrets.Writer(out)}
}

// write keeps its error for close: a full log must not break a dialogue half way.
func (t *transcript) write(data []byte) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.err == nil {
		t.text = t.filter.Append(t.text[:0], data)
		_, t.err = t.out.Write(t.text)
	}
}

func (t *transcript) close() error {
	if t == nil {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.err == nil {
		t.err = t.out.Flush()
	}
	if t.err != nil {
		return fmt.Errorf("writing the transcript: %w", t.err)
	}
	return nil
}
