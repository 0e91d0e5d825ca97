package report

import (
	"fmt"
	"os"
	"strings"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// progress is a bar on the last line of a terminal. The console hides it while
// either stream is written to. A nil progress does nothing.
type progress struct {
	terminal            *os.File
	bar                 mpb.BarFiller
	total, done, failed int
	unit                string // what is counted, unless it is devices
	drawn               int    // the width of what is on the screen
}

// ShowProgress draws a bar for so many devices, if standard error is a terminal.
func (c *Console) ShowProgress(devices int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress = c.newProgress(devices, "")
	c.progress.show()
}

// ShowTransfer draws a bar for the bytes of a file, unless there is one for devices.
func (c *Console) ShowTransfer(done, total int) {
	if !c.mu.TryLock() { // A terminal that has stalled must not stop the transfer.
		return
	}
	defer c.mu.Unlock()
	if c.progress == nil {
		c.progress = c.newProgress(total, " bytes")
	}
	if p := c.progress; p != nil && p.unit != "" && c.midLine == nil {
		p.hide()
		p.done, p.total = done, total
		p.show()
	}
}

func (c *Console) newProgress(total int, unit string) *progress {
	terminal, ok := c.err.Writer.(*os.File)
	if !ok || !c.err.terminal || c.dumb {
		return nil
	}
	return &progress{terminal: terminal, bar: mpb.BarStyle().Build(), total: total, unit: unit}
}

func (c *Console) stopProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress.hide()
	c.progress = nil
}

func (p *progress) advance(status Status) {
	if p == nil || p.unit != "" {
		return
	}
	if p.done++; status == Failed {
		p.failed++
	}
}

func (p *progress) show() {
	if p == nil {
		return
	}
	counts := fmt.Sprintf(" %d/%d%s", p.done, p.total, p.unit)
	if p.failed > 0 {
		counts += fmt.Sprintf(", %d failed", p.failed)
	}
	const maxWidth = 80
	width, _, err := term.GetSize(int(p.terminal.Fd()))
	if err != nil || width == 0 || width > maxWidth {
		width = maxWidth
	}
	room := width - len(counts) - 1 // a wrapped line could not be erased
	if room <= 0 {
		return
	}
	var line strings.Builder
	_ = p.bar.Fill(&line, decor.Statistics{AvailableWidth: room, Total: int64(p.total), Current: int64(p.done)}) // a Builder cannot fail
	line.WriteString(counts)
	p.drawn, _ = p.terminal.WriteString(line.String())
}

func (p *progress) hide() {
	if p != nil && p.drawn > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.drawn, "")
		p.drawn = 0
	}
}
