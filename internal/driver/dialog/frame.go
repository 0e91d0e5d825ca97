package dialog

import (
	"bytes"
	"strings"
	"time"
	"unsafe"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// maxProbes stops the testing of a prompt that never comes alone.
	maxProbes = 8
	// maxLinesAfterPrompt is how many lines of an unknown message may follow a prompt.
	maxLinesAfterPrompt = 4
	// minDistinctPrompt is the shortest prompt that is unlikely to end a word of output.
	minDistinctPrompt = 4
)

// A probe is an Enter that tests a prompt. A real one comes again with nothing
// in between; one that was part of the output does not.
type probe struct {
	sent      int
	outputEnd int // if the prompt is real
	length    int // of the screen when Enter was sent, less last spaces, which may yet be erased
	written   int
}

// An ending is a place where the output may end.
type ending struct {
	prompt    Prompt
	outputEnd int
	doubt     time.Duration // the silence that it takes to believe it
}

// atPrompt returns the move for a screen that ends in what may be the prompt.
func (x *Exchange) atPrompt(tail Line) Move {
	if x.probe.sent > 0 {
		if p, proved := x.provedBy(tail); proved {
			return Move{Do: func() { x.finish(p, x.probe.outputEnd) }}
		}
		if x.dialog.IsBlank(x.dialog.screen.Text()[min(x.probe.length, len(x.dialog.screen.Text())):]) {
			return Move{}
		}
	}
	end, found := x.findEnding(tail)
	switch {
	case !found:
		return x.atKeptCommand(tail)
	case !x.accepts(end.outputEnd):
		return Move{}
	case x.Confirm:
		return x.sendProbe(end)
	}
	return Move{end.doubt, func() { x.finish(end.prompt, end.outputEnd) }}
}

func (x *Exchange) accepts(outputEnd int) bool {
	if x.IsWhole == nil {
		return true
	}
	output := x.outputBefore(outputEnd)
	return x.IsWhole(unsafe.String(unsafe.SliceData(output), len(output)))
}

func (x *Exchange) findEnding(tail Line) (end ending, found bool) {
	d := x.dialog
	p, formed := d.ParsePrompt(tail.Text)
	switch known := pattern.View(d.prompt.Text); {
	case len(tail.Text) == 0:
		return x.findCoveredPrompt()
	case formed && d.isFamiliar(p):
		return ending{p, tail.Start, x.redrawDoubt(tail)}, true
	case bytes.HasSuffix(tail.Text, known): // The output lacks its last line end.
		end = ending{d.prompt, tail.Start + bytes.LastIndex(d.screen.Text()[tail.Start:tail.End], known), d.Settle()}
		if len(known) < minDistinctPrompt {
			end.doubt = d.Patience()
		}
		return end, true
	case bytes.HasSuffix(known, tail.Text):
		return x.findCutPrompt(tail)
	case x.IsWhole != nil:
		return ending{}, false
	}
	return x.findNewPrompt(tail, p, formed)
}

// findCutPrompt judges a line that is the end of the prompt. A message may have cut that in two.
func (x *Exchange) findCutPrompt(tail Line) (end ending, found bool) {
	d := x.dialog
	first := strings.TrimSpace(strings.TrimSuffix(d.prompt.Text, string(tail.Text)))
	for l := range d.LastLines(d.screen.Text()[:tail.Start], 1+maxLinesAfterPrompt) {
		if bytes.HasPrefix(l.Text, []byte(first)) {
			guess := d.prompt
			guess.guessed = true
			return ending{guess, l.Start, d.longPatience()}, true
		}
	}
	if p, formed := d.ParsePrompt(tail.Text); formed && x.IsWhole == nil {
		return x.findNewPrompt(tail, p, true)
	}
	return ending{}, false
}

// findNewPrompt judges a line that may be a prompt with another name. Output may
// look so too, such as a progress bar of #, and Enter must not be pressed to find out.
func (x *Exchange) findNewPrompt(tail Line, p Prompt, formed bool) (end ending, found bool) {
	d := x.dialog
	words := strings.Fields(x.Text)
	alone := d.IsBlank(d.trimPrompts(d.screen.Text()[:tail.Start], false))
	if !formed {
		if p, formed = d.Facts.ParseOddPrompt(string(tail.Text)); !formed || !alone || !strings.Contains(x.Text, p.name) {
			return ending{}, false
		}
	}
	end = ending{prompt: p, outputEnd: tail.Start}
	isNamed := p.name != "" && len(words) > 1 && strings.Contains(words[len(words)-1], p.name)
	switch {
	case alone && (isNamed || p.name != "" && strings.HasPrefix(d.prompt.name, p.name+"-")):
		// The command gave the name, or left a VRP view in which the session began.
	case x.isRenamed(p):
		end.doubt = x.redrawDoubt(tail)
	case isNamed, x.Text == "" && x.Confirm:
		end.doubt = d.Settle()
	case p.CouldBeProse() && !bytes.HasSuffix(d.screen.Text()[:tail.End], []byte{' '}):
		end.doubt = d.AlmostTimeout()
	default:
		end.doubt = d.longPatience()
	}
	return end, true
}

// findCoveredPrompt looks for the prompt before a message of a form that the platform does not know.
func (x *Exchange) findCoveredPrompt() (end ending, found bool) {
	d := x.dialog
	for l := range d.LastLines(d.screen.Text(), 1+maxLinesAfterPrompt) {
		after, prompted := bytes.CutPrefix(l.Text, pattern.View(d.prompt.Text))
		p, formed := d.ParsePrompt(l.Text)
		switch {
		case l.Start < x.probe.length:
			return ending{}, false
		case formed && d.isFamiliar(p) && x.IsWhole != nil:
			return ending{p, l.Start, d.Settle()}, true
		case formed && d.isFamiliar(p):
			return ending{p, l.Start, d.longPatience()}, true
		case prompted && len(d.prompt.Text) >= minDistinctPrompt && !strings.HasSuffix(x.Text, string(bytes.TrimSpace(after))):
			return ending{d.prompt, l.Start, d.AlmostTimeout()}, true
		}
	}
	return ending{}, false
}

// redrawDoubt returns how long to wait at a prompt that comes with no output.
// It may be the start of the command line, drawn again, which closes nothing.
func (x *Exchange) redrawDoubt(tail Line) time.Duration {
	d, h := x.dialog, &x.dialog.habits
	before := d.screen.Text()[:tail.Start]
	if len(before) > MaxLineLen || !x.echo.found || x.echo.text == "" {
		return 0
	}
	start, rest, redrawn, _ := x.secondEcho(before)
	switch {
	case h.redraws && (!redrawn || start > 0 && d.IsBlank(rest)):
		return d.longPatience()
	case d.prompt.guessed: // A message of an unknown form hid the last prompt, so this output may be another.
		return d.Settle()
	case !d.IsBlank(before):
		return 0
	case len(bytes.TrimSpace(before)) > 0: // After a log message, IOS draws the line again.
		return d.Settle()
	case h.redrawKnown:
		return 0
	case d.Facts.Redraws:
		return d.Patience()
	case d.screen.Revised() && (x.Arbitrary || x.Careful) && (!h.lastEchoClean || !x.echo.isClean()):
		return d.Settle()
	}
	return 0
}

// atKeptCommand returns the move for a device that offers a refused command for
// editing, after its prompt, as Cisco's Firepower does.
func (x *Exchange) atKeptCommand(tail Line) Move {
	d := x.dialog
	kept, prompted := bytes.CutPrefix(tail.Text, pattern.View(d.prompt.Text))
	if !prompted || string(bytes.TrimSpace(kept)) != x.echo.text || tail.Start > MaxLineLen {
		return Move{}
	}
	refusal := d.RefusalIn(string(d.screen.Text()[:tail.Start]), RefusalLines)
	if refusal == "" {
		return Move{}
	}
	return Move{d.Settle(), func() {
		d.state = Stuck
		x.erase(d.Refused(x.Text, refusal), false)
	}}
}

func (x *Exchange) sendProbe(end ending) Move {
	d := x.dialog
	if x.probe.sent == maxProbes {
		return Move{d.Patience(), d.Fail(d.Errorf(fault.Incomplete,
			"the output of %q is not known to have ended: each Enter brought more than the prompt, at last %q",
			x.Text, string(d.screen.Text()[x.probe.length:])))}
	}
	if x.probe.sent > 0 { // The answer to the last probe may be on its way.
		end.doubt = max(end.doubt, d.Settle())
	}
	return Move{end.doubt, func() {
		x.probe = probe{x.probe.sent + 1, end.outputEnd, len(bytes.TrimRight(d.screen.Text(), " ")), d.screen.Written()}
		d.Enter(d.Facts.Blank)
	}}
}

// provedBy reports whether only prompts have come since the probe. Some devices
// take an Enter for two, and NX-OS with no echo draws the new prompt over the old.
func (x *Exchange) provedBy(tail Line) (p Prompt, proved bool) {
	d, text := x.dialog, x.dialog.screen.Text()
	since := text[min(x.probe.length, len(text)):]
	last := d.LastLine(since)
	if len(bytes.TrimSpace(since)) == 0 {
		p, formed := d.ParsePrompt(tail.Text)
		return p, formed && d.screen.Revised() && d.screen.Written()-x.probe.written >= len(p.Text) && d.echoes() <= EchoNone
	}
	p, formed := d.ParsePrompt(last.Text)
	return p, formed && (x.Text == "" || d.isFamiliar(p)) && x.probe.length+last.End == tail.End && d.IsBlank(d.trimPrompts(since[:last.Start], true))
}
