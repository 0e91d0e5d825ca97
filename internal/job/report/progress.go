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
	drawn               int // the width of what is on the screen
}

// ShowProgress draws a bar for so many devices, if standard error is a terminal.
func (c *Console) ShowProgress(devices int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if terminal, ok := c.err.Writer.(*os.File); ok && c.err.terminal && !c.dumb {
		c.progress = &progress{terminal: terminal, bar: mpb.BarStyle().Build(), total: devices}
		c.progress.show()
	}
}

func (c *Console) stopProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress.hide()
	c.progress = nil
}

func (p *progress) advance(status Status) {
	if p == nil {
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
	counts := fmt.Sprintf(" %d/%d", p.done, p.total)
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
