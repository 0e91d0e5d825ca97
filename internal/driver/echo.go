package driver

import (
	"bytes"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// echoing is whether the device echoes what is typed.
type echoing uint8

const (
	echoUnknown echoing = iota
	echoOn
	echoOff
)

// shortestScrolledEcho is the least that a line editor shows of a long line.
const shortestScrolledEcho = 16

// An echo looks for the line on which a command was echoed. That line is the
// evidence that the device has read the command: what stands before it is left
// over from earlier, and no prompt there is the command's.
type echo struct {
	command string
	found   bool
	scanned int // how much of the screen has been looked at
	wrapped int // how much of the squeezed command the lines so far have shown
}

// findEcho discards the screen up to the end of the echo, once that has come.
func (d *Device) findEcho(e *echo) {
	lines := d.screen.Lines()
	for !e.found && e.scanned < len(lines) {
		if d.echoes == echoOff && e.scanned > len(e.command)+longestPrompt {
			return
		}
		end := pattern.EndOfLine(lines, e.scanned)
		e.found = d.isEcho(e, lines[e.scanned:end])
		if e.scanned = end + 1; e.found {
			d.echoes, d.hasEchoed = echoOn, true
			d.screen.Discard(e.scanned)
		}
	}
}

func (d *Device) isEcho(e *echo, text []byte) bool {
	if string(bytes.TrimSpace(text)) == strings.TrimSpace(e.command) {
		return true
	}
	if len(text) > 2*len(e.command)+longestPrompt {
		return false
	}
	command := squeeze(e.command)
	if before, ok := strings.CutSuffix(squeeze(string(text)), command); ok && d.isBeforeEcho(text, len(before)) {
		return true
	}
	if at := d.platform.Logs.Index(text); at >= 0 {
		text = text[:at]
	}
	shown := strings.TrimPrefix(squeeze(string(text)), squeeze(d.prompt.text))
	switch {
	case shown == "":
	case strings.HasPrefix(command[e.wrapped:], shown): // wrapped, or cut by a log message
		e.wrapped += len(shown)
		return e.wrapped == len(command)
	case d.echoes != echoOff:
		return isScrolled(shown, command) || isCompleted(shown, command) || isMasked(shown, command)
	}
	return false
}

// isBeforeEcho reports whether the first n visible bytes of text are what may
// stand before an echo: nothing, a prompt, or the rest of one that came in pieces.
func (d *Device) isBeforeEcho(text []byte, n int) bool {
	end := 0
	for ; n > 0; end++ {
		if text[end] > ' ' {
			n--
		}
	}
	before := bytes.TrimSpace(text[:end])
	_, whole := d.parsePrompt(before)
	_, rest := d.parsePrompt(append([]byte(d.prompt.text), text[:end]...))
	return len(before) == 0 || whole || rest || d.platform.Configure.Continuation.Match(before)
}

// isScrolled reports whether shown is the part of a long command that a line
// editor left in view, between marks such as $, or its rows written over each other.
func isScrolled(shown, command string) bool {
	for part := range strings.FieldsFuncSeq(shown, func(r rune) bool { return r == '$' || r == '<' }) {
		if len(part) >= shortestScrolledEcho && len(part) < len(command) &&
			(strings.Contains(command, part[:shortestScrolledEcho]) || strings.Contains(command, part[len(part)-shortestScrolledEcho:])) {
			return true
		}
	}
	return false
}

// isCompleted reports whether shown is command with its abbreviations spelt out.
func isCompleted(shown, command string) bool {
	if command == "" || shown[0] != command[0] || !strings.Contains(shown, command[:min(2, len(command))]) {
		return false
	}
	for i := range len(command) {
		_, rest, found := strings.Cut(shown, command[i:i+1])
		if !found {
			return false
		}
		shown = rest
	}
	return true
}

// isMasked reports whether shown is command with a secret in it, or all of it, as stars.
func isMasked(shown, command string) bool {
	before, _, masked := strings.Cut(shown, "*")
	after := shown[strings.LastIndexByte(shown, '*')+1:]
	return masked && strings.HasPrefix(command, before) && strings.HasSuffix(command, after) &&
		(len(shown) == len(command) || strings.Trim(shown[len(before):len(shown)-len(after)], "*") == "")
}

// trimSecondEcho removes a first line that shows the command again: a line editor
// draws it anew with its prompt, and a console server may echo as well as the device.
func (x *exchange) trimSecondEcho(output []byte, typedAt string) []byte {
	d := x.device
	first, rest, _ := bytes.Cut(output, []byte{'\n'})
	shown, redrawn := bytes.CutPrefix(first, view(typedAt))
	if len(first) == 0 || string(bytes.TrimSpace(shown)) != strings.TrimSpace(x.command) {
		return output
	}
	// A user's command may print anything, so only the driver's own teach the habit.
	d.echoesTwice = d.echoesTwice || !redrawn && !x.arbitrary && x.command != ""
	if redrawn || d.echoesTwice {
		return rest
	}
	return output
}

// squeeze removes spaces and control characters, which line editors add and drop freely.
func squeeze(text string) string {
	squeezed := make([]byte, 0, len(text))
	for i := range len(text) {
		if text[i] > ' ' {
			squeezed = append(squeezed, text[i])
		}
	}
	return string(squeezed)
}
