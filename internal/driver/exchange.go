package driver

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
)

// An exchange is one command and the wait for the prompt after it.
type exchange struct {
	command string
	timeout time.Duration // zero for the device's
	answers []Answer
	yes     bool // accept the questions that answers leave
	cancel  bool // interrupt them, where even a no would change something
	// defaults extends yes to the values that the device proposes. Those are
	// choices, such as the size of a key, which consent does not cover.
	defaults bool
	// arbitrary says that nothing is known of what the command prints.
	arbitrary bool

	// intercept, if set, sees each line at which the device may be waiting.
	intercept func(tail line) move
	// isWhole, if set, must accept the output before a prompt is believed.
	// Nothing in such output is taken for a question.
	isWhole func(output []byte) bool
	// doubt asks for proof that even the familiar prompt is not part of the output.
	doubt bool

	device *Device
	echo   echo
	dialogue
	probe  probe
	output []byte
}

// mostProbes stops the testing of a prompt that never comes alone.
const mostProbes = 32

// A probe is an Enter sent to test a doubtful prompt. A real one comes again
// with nothing in between; one that was part of the output does not.
type probe struct {
	sent       int
	start, end int // the doubtful line
	length     int // of the screen when Enter was sent, less last spaces, which may yet be erased
}

// exchange runs x and returns the command's output, less echo, pagers and prompt.
func (d *Device) exchange(ctx context.Context, x exchange) (string, error) {
	if err := d.typeLine(ctx, x.command); err != nil {
		return "", err
	}
	x.echo = echo{command: x.command, found: strings.TrimSpace(x.command) == ""}
	return d.await(ctx, &x)
}

// await waits for the prompt after a command that has been sent.
func (d *Device) await(ctx context.Context, x *exchange) (string, error) {
	x.device, d.busy = d, true
	if err := d.converse(ctx, cmp.Or(x.timeout, d.options.Timeout), x.next); err != nil {
		return "", x.explain(err)
	}
	d.busy = false
	output := d.screen.Take(x.output)
	return output, x.declined
}

// catchUp waits for a command that was given up on, and declines what it asks.
func (d *Device) catchUp(ctx context.Context) error {
	x := exchange{echo: echo{found: true}, doubt: true}
	if _, err := d.await(ctx, &x); d.busy {
		return err
	}
	return nil
}

func (x *exchange) next() move {
	d := x.device
	d.findEcho(&x.echo)
	tail := d.tail()
	if string(tail.text) != d.prompt.text {
		if m := d.turnPage(tail); m.do != nil {
			return m
		}
	}
	m := x.atTail(tail)
	if x.echo.found || d.echoes == echoOff || m.do == nil {
		return m
	}
	// This may be left over from before the command; if not, the device does not echo.
	m = move{d.settle(), func(context.Context) error { d.echoes = echoOff; return nil }}
	if d.echoes == echoOn {
		m.after = d.patience()
	}
	return m
}

func (x *exchange) atTail(tail line) move {
	if x.intercept != nil {
		if m := x.intercept(tail); m.do != nil {
			return m
		}
	}
	atPrompt := x.atPrompt(tail)
	if atPrompt.do != nil && atPrompt.after == 0 || x.isWhole != nil {
		return atPrompt
	}
	if m := x.atQuestion(); m.do != nil {
		return m
	}
	return atPrompt
}

// atPrompt returns the move for a screen that ends in what may be the prompt.
func (x *exchange) atPrompt(tail line) move {
	d := x.device
	p, formed := d.parsePrompt(tail.text)
	switch {
	case x.probe.sent > 0 && len(bytes.TrimRight(d.screen.Text()[:tail.end], " ")) <= x.probe.length:
		return move{}
	case x.probe.sent > 0 && x.provedBy(tail):
		return x.finishProbed()
	case !formed:
		return x.atHiddenPrompt(tail)
	case !x.accepts(tail.start):
		return move{}
	case x.probe.sent > 0 || !d.isFamiliar(p) && !x.renamedTo(p, tail):
		return x.sendProbe(tail, d.settle())
	case x.doubt:
		return x.sendProbe(tail, 0)
	}
	return x.finish(p, tail.start)
}

// atHiddenPrompt looks for the prompt after output that lacks a line end, or
// before messages of a form that the platform does not know.
func (x *exchange) atHiddenPrompt(tail line) move {
	const mostMessages = 4
	d := x.device
	if len(tail.text) > 0 {
		if bytes.HasSuffix(tail.text, view(d.prompt.text)) && x.accepts(tail.start) {
			return x.sendProbe(tail, d.settle())
		}
		return move{}
	}
	for l := range d.lastLines(d.screen.Text(), 1+mostMessages) {
		if p, formed := d.parsePrompt(l.text); formed && d.isFamiliar(p) && l.start >= x.probe.length && x.accepts(l.start) {
			return x.sendProbe(l, d.settle())
		}
	}
	return move{}
}

// renamedTo reports whether the command itself explains a prompt with a new name.
func (x *exchange) renamedTo(p prompt, tail line) bool {
	d := x.device
	if strings.HasSuffix(p.text, d.prompt.text) { // Then it may be the old one, after output that lacks a line end.
		return false
	}
	return p.name != "" && (strings.HasSuffix(x.command, " "+p.name) || strings.HasPrefix(d.prompt.name, p.name+"-")) &&
		len(d.lastLine(d.trimPrompts(d.screen.Text()[:tail.start], false)).text) == 0
}

func (x *exchange) accepts(outputEnd int) bool {
	return x.isWhole == nil || x.isWhole(x.outputBefore(outputEnd))
}

func (x *exchange) outputBefore(end int) []byte {
	return x.device.trimPrompts(x.device.screen.Text()[:end], x.probe.sent > 0)
}

func (x *exchange) sendProbe(doubtful line, after time.Duration) move {
	if x.probe.sent == mostProbes {
		return move{x.device.patience(), fail(x.device.errorf(fault.Incomplete,
			"the output of %q is not known to have ended: each Enter brought more than the prompt, at last %q",
			x.command, string(x.device.screen.Text()[x.probe.length:])))}
	}
	return move{after, func(ctx context.Context) error {
		d := x.device
		length := len(bytes.TrimRight(d.screen.Text(), " "))
		x.probe = probe{x.probe.sent + 1, doubtful.start, min(doubtful.end, length), length}
		return d.session.SendLine(ctx, "")
	}}
}

// provedBy reports whether tail is a prompt, and only prompts have come since
// the probe: some devices take an Enter for two.
func (x *exchange) provedBy(tail line) bool {
	d := x.device
	since := d.screen.Text()[x.probe.length:]
	last := d.lastLine(since)
	_, formed := d.parsePrompt(last.text)
	return formed && x.probe.length+last.end == tail.end && len(d.lastLine(d.trimPrompts(since[:last.start], true)).text) == 0
}

func (x *exchange) finishProbed() move {
	d, text := x.device, x.device.screen.Text()
	p, _ := d.parsePrompt(d.lastLine(text[x.probe.length:]).text)
	end := x.probe.start
	if doubtful := bytes.TrimRight(text[end:x.probe.end], " "); bytes.HasSuffix(doubtful, view(p.text)) {
		end += len(doubtful) - len(p.text)
	}
	return x.finish(p, end)
}

func (x *exchange) finish(p prompt, outputEnd int) move {
	return move{do: func(context.Context) error {
		d, typedAt := x.device, x.device.prompt.text
		d.prompt = p
		x.output = x.trimSecondEcho(x.outputBefore(outputEnd), typedAt)
		return errDone
	}}
}

// explain says why the wait failed.
func (x *exchange) explain(err error) error {
	d, tail := x.device, x.device.tail()
	timedOut := errors.Is(err, expect.ErrTimeout)
	_, atPrompt := d.parsePrompt(tail.text)
	switch {
	case x.declined != nil:
		return x.declined
	case errors.As(err, new(verdict)):
		return err
	case timedOut && atPrompt && !x.accepts(tail.start):
		return d.errorf(fault.Incomplete, "the prompt came back before the end of the configuration; it stops at %q",
			string(d.lastLine(d.screen.Text()[:tail.start]).text))
	case timedOut && x.isWhole == nil && x.overlooked() != nil:
		return d.errorf(fault.Question, "%q asked %q, and nothing answers that", x.command, string(x.overlooked()))
	}
	return d.waitFailed(err, fmt.Sprintf("the prompt %q after %q", d.secrets.Mask(d.prompt.text), d.secrets.Mask(x.command)))
}
