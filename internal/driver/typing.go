package driver

import (
	"bytes"
	"context"
	"strings"

	"github.com/teltool/teltool/internal/fault"
)

// typeLine sends a command and Enter, on a cleared screen.
//
// A line editor acts on some characters as they are typed: after "reload ?" it
// prints help and keeps "reload", which Enter would then run. So a line that has
// one is entered only once its echo shows that it arrived as written.
func (d *Device) typeLine(ctx context.Context, text string) error {
	d.screen.Clear()
	if d.echoes == echoOff && !d.hasEchoed || !strings.ContainsAny(text, d.platform.Special) {
		return d.session.SendLine(ctx, text)
	}
	d.busy = true
	keys := quoted(text, d.platform.Special, d.platform.Quote)
	intact, err := d.typeAndCheck(ctx, keys, text)
	if err == nil && !intact && keys != text && bytes.Contains(d.screen.Text(), view(d.platform.Quote)) {
		// It took the quote for text, so it may have no line editor at all.
		if err = d.eraseLine(ctx); err == nil {
			intact, err = d.typeAndCheck(ctx, text, text)
		}
	}
	if err != nil {
		return d.waitFailed(err, "the echo of what was typed")
	}
	if intact {
		return d.session.SendLine(ctx, "")
	}
	refusal := d.errorf(fault.Command, "%q was not entered, since the device acts on the ? or tab in it; it showed %q", text, string(d.screen.Text()))
	if err := d.eraseLine(ctx); err != nil {
		return d.waitFailed(err, "the line to be erased")
	}
	d.busy = false
	return refusal
}

func quoted(text, special, quote string) string {
	var keys strings.Builder
	for i := range len(text) {
		if strings.IndexByte(special, text[i]) >= 0 {
			keys.WriteString(quote)
		}
		keys.WriteByte(text[i])
	}
	return keys.String()
}

// typeAndCheck sends keys without Enter, and reports whether they were echoed as text.
func (d *Device) typeAndCheck(ctx context.Context, keys, text string) (intact bool, err error) {
	if err := d.session.Send(ctx, keys); err != nil {
		return false, err
	}
	// Had the editor acted, that would show before the echo of the next character.
	trimmed := strings.TrimRight(text, " ")
	endsSpecial := strings.LastIndexAny(trimmed, d.platform.Special) >= len(trimmed)-1
	err = d.converse(ctx, d.options.Timeout, func() move {
		switch intact = d.showsTyped(text); {
		case intact && !endsSpecial:
			return move{do: finish}
		case intact || len(d.screen.Lines()) > 0:
			return move{d.settle(), finish}
		}
		return move{d.patience(), finish}
	})
	return intact, err
}

func (d *Device) showsTyped(text string) bool {
	if len(bytes.TrimSpace(d.screen.Lines())) > 0 {
		return false
	}
	shown := strings.TrimSpace(strings.TrimPrefix(string(d.screen.Line()), d.prompt.text))
	text = strings.TrimSpace(text)
	for _, form := range []string{text, strings.ReplaceAll(text, "\t", "^I")} {
		_, inView, scrolled := strings.Cut(shown, "$")
		if shown == form || scrolled && len(inView) >= shortestScrolledEcho && strings.HasSuffix(form, inView) {
			return true
		}
	}
	return false
}

// eraseLine takes back what was typed. Nothing marks the end of a device's
// answer to that, so it waits for silence.
func (d *Device) eraseLine(ctx context.Context) error {
	if err := d.session.Send(ctx, killLine); err != nil {
		return err
	}
	defer d.screen.Clear()
	return d.converse(ctx, d.options.Timeout, func() move { return move{d.settle(), finish} })
}
