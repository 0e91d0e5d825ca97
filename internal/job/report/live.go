package report

import (
	"bytes"
	"io"
	"sync"

	"github.com/teltool/teltool/internal/text/printable"
)

// maxLiveLine is the length at which an unfinished line is shown anyway.
const maxLiveLine = 16 << 10

// liveText shows one stream of one device on the console's standard error. With
// a prefix it shows whole lines only, so that devices do not mix within a line.
type liveText struct {
	console *Console
	prefix  string

	mu      sync.Mutex
	escaper *printable.Writer // writes to pending
	pending bytes.Buffer
}

// Live returns a writer that shows text on standard error as it comes, with
// control characters escaped. Each line starts with prefix, which may be empty.
func (c *Console) Live(prefix string) io.WriteCloser {
	return &liveText{console: c, prefix: prefix}
}

func (t *liveText) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.escaper == nil {
		t.escaper = printable.NewWriter(&t.pending)
	}
	n, err := t.escaper.Write(p)
	t.show(t.pending.Len() > maxLiveLine)
	return n, err
}

func (t *liveText) Close() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.escaper == nil {
		return nil
	}
	err := t.escaper.Flush()
	t.show(true)
	return err
}

// show passes on the lines that are pending, and an unfinished one too if all is set.
func (t *liveText) show(all bool) {
	if t.prefix == "" {
		t.console.writeLive(t, t.pending.Next(t.pending.Len()))
		return
	}
	length := t.pending.Len()
	if !all {
		length = bytes.LastIndexByte(t.pending.Bytes(), '\n') + 1
	}
	var text []byte
	for line := range bytes.Lines(t.pending.Next(length)) {
		text = append(append(append(text, t.prefix...), bytes.TrimSuffix(line, []byte("\n"))...), '\n')
	}
	t.console.writeLive(t, text)
}
