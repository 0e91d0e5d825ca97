package expect

import (
	"fmt"
	"io"
	"sync"

	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/vt"
)

// Redaction recognises secrets that nobody has named to [Session.Hide], such as those in a
// configuration. It sees lines as a terminal shows them, however they were split.
type Redaction interface {
	// FindSecrets returns the start and end of each secret in some lines. It may leave
	// out those before from, which is the start of a line.
	FindSecrets(lines []byte, from int) [][2]int
	// PagerStart returns where a pager such as --More-- starts in a line that ends with one, or -1.
	PagerStart(line []byte) int
}

// transcript copies what arrives to a log. A nil transcript drops it.
//
// It masks after filtering, so that a secret echoed between cursor moves is
// still recognised.
type transcript struct {
	mu       sync.Mutex       // Close may come from another goroutine
	redactor *secret.Redactor // nil for none
	redacted []byte
	filter   vt.Filter
	text     []byte
	out      *secret.Writer
	err      error
}

func newTranscript(out io.Writer, secrets *secret.Set, rules secret.Rules) *transcript {
	if out == nil {
		return nil
	}
	t := &transcript{out: secrets.Writer(out)}
	if rules != nil {
		t.redactor = secret.NewRedactor(rules)
	}
	return t
}

// sent takes note of keys, which may answer a pager or hold a secret that will be echoed.
func (t *transcript) sent(keys string) {
	if t == nil || t.redactor == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.redactor.Sent([]byte(keys))
}

// write keeps its error for close: a full log must not break a dialogue half way.
func (t *transcript) write(data []byte) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.redactor != nil {
		t.redacted = t.redactor.Append(t.redacted[:0], data)
		data = t.redacted
	}
	t.pass(data)
}

func (t *transcript) pass(data []byte) {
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
	if t.redactor != nil {
		t.pass(t.redactor.Flush(nil))
	}
	if t.err == nil {
		t.err = t.out.Flush()
	}
	if t.err != nil {
		return fmt.Errorf("writing the transcript: %w", t.err)
	}
	return nil
}
