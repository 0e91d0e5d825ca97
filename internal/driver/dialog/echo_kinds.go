package dialog

import (
	"bytes"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// Not every device echoes a command exactly once. These methods deal with none, and with two.

// withoutEcho returns the move for a device that seems to be waiting, but has not
// echoed the command. What it shows may be left over from before, so m must wait.
func (x *Exchange) withoutEcho(m Move) Move {
	d, e := x.dialog, &x.echo
	switch {
	case e.complete: // The line end is all that is missing.
		return Move{max(m.After, d.Patience()), func() { e.found = true }}
	case x.echoIsDamaged():
		return Move{max(m.After, d.Patience()), func() {
			e.found = true
			x.failure = d.Errorf(fault.Command, "the device got something other than %q; it showed %q", x.Text, string(d.screen.Lines()))
		}}
	case d.echoes() == EchoUnknown:
		delay := d.habits.echoDelay
		if len(e.stray) > 0 && commonPrefixLen(e.stray[0], e.text) > 1 { // A message may have cut the echo short.
			delay = d.longPatience()
		}
		return Move{delay, func() { d.learnEcho(EchoNone) }}
	}
	return Move{}
}

// echoIsDamaged tells a wrong echo from none, which matters most at a device's first command.
func (x *Exchange) echoIsDamaged() bool {
	const maxLines = 3
	d, e := x.dialog, &x.echo
	switch {
	case e.length > 0 || len(e.stray) > 0 && d.echoes() != EchoUnknown:
		return true
	case x.typing.unproven: // An instrument may start its answer with the query, as in ":VOLTAGE 5.0".
		return false
	}
	return slices.ContainsFunc(e.stray[:min(len(e.stray), maxLines)], func(line string) bool {
		return isDamagedEcho(strings.TrimSpace(strings.TrimPrefix(line, d.prompt.Text)), e.text)
	})
}

func (x *Exchange) learnEcho() {
	if x.typing.unproven {
		x.dialog.learnEcho(EchoLines)
	}
	x.dialog.learnEcho(echoSeen)
}

// trimSecondEcho removes a first line that shows the command again. A line editor
// draws it anew with its prompt, also after a log message; and a console server may
// echo as well as the device.
func (x *Exchange) trimSecondEcho(output []byte) []byte {
	h := &x.dialog.habits
	start, rest, redrawn, isEcho := x.secondEcho(output)
	if !isEcho {
		h.redrawKnown = h.redrawKnown || len(output) > 0 || h.lastEchoClean && x.echo.isClean()
		return output
	}
	if redrawn && start == 0 {
		h.redrawKnown, h.redraws = true, true
	}
	// A user's command may print anything, so only the driver's own teach the habit.
	h.echoesTwice = h.echoesTwice || !redrawn && !x.Arbitrary
	switch {
	case redrawn && start > 0: // It may be drawn once for the message, and once for Enter.
		return x.trimSecondEcho(rest)
	case redrawn || h.echoesTwice:
		return rest
	}
	return output
}

// secondEcho looks for the command at the start of output. Log messages may stand before it, and one unknown line.
func (x *Exchange) secondEcho(output []byte) (start int, rest []byte, redrawn, found bool) {
	d, command := x.dialog, strings.TrimSpace(x.Text)
	for lines, unknown := 0, 0; start < len(output) && command != "" && lines < maxLogLines && unknown <= 1; lines++ {
		end := pattern.EndOfLine(output, start)
		shown, redrawn := bytes.CutPrefix(output[start:end], pattern.View(d.prompt.Text))
		if string(bytes.TrimSpace(shown)) == command {
			return start, output[min(end+1, len(output)):], redrawn, redrawn || start == 0
		}
		if len(shown) > 0 && d.Facts.Logs.Index(output[start:end]) != 0 {
			unknown++
		}
		start = end + 1
	}
	return 0, nil, false, false
}
