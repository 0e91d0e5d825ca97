//go:build linux || darwin || freebsd

package relay

import (
	"bytes"
	"syscall"
	"unicode/utf8"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/pty/host"
)

// maxLine is less than a pty's queue holds. A longer line is passed on in parts.
const maxLine = 4000

// editor does the line editing that the kernel skips in external mode (EXTPROC), except
// what the client has already done.
type editor struct {
	line    []byte
	literal bool // the last key quotes the next
}

type flow uint8

const (
	stopOutput flow = 1 + iota
	startOutput
)

// action is the result of some keys.
type action struct {
	text []byte // for the program
	// In external mode the kernel keeps no line boundaries, and recognises EOF only if it
	// arrives alone. So this text must wait until earlier input has been read.
	alone bool

	signal syscall.Signal
	flush  bool // drop the queues before the signal
	flow   flow
	echo   []byte
}

// edit consumes keys up to the first action. done says which processing the client has
// done.
func (e *editor) edit(keys []byte, modes *host.Modes, done engine.Mode) (next action, rest []byte) {
	if !modes.Canonical() {
		next.text = e.take()
	}
	for i, key := range keys {
		if e.literal {
			e.literal = false
			e.insert(key, &next)
		} else if control := controlOf(key, modes, done); control.signal == 0 && control.flow == 0 {
			e.press(key, modes, done&engine.ModeEdit != 0, &next)
		} else if len(next.text) > 0 {
			return next, keys[i:]
		} else {
			if control.flush {
				e.line = nil
			}
			control.echo = next.echo
			return control, keys[i+1:]
		}
		if next.alone {
			return next, keys[i+1:]
		}
	}
	return next, nil
}

// take returns the unfinished line, and forgets it.
func (e *editor) take() []byte {
	line := e.line
	*e = editor{}
	return line
}

// controlOf returns the action of a key that is not input.
func controlOf(key byte, modes *host.Modes, done engine.Mode) action {
	signals, flush := modes.Signals() && done&engine.ModeTrapSig == 0, modes.Lflag&unix.NOFLSH == 0
	flows := modes.FlowControl() && done&engine.ModeEdit == 0
	switch {
	case flows && modes.Is(key, unix.VSTOP):
		return action{flow: stopOutput}
	case flows && modes.Is(key, unix.VSTART):
		return action{flow: startOutput}
	case signals && modes.Is(key, unix.VINTR):
		return action{signal: unix.SIGINT, flush: flush}
	case signals && modes.Is(key, unix.VQUIT):
		return action{signal: unix.SIGQUIT, flush: flush}
	case signals && modes.Is(key, unix.VSUSP):
		return action{signal: unix.SIGTSTP, flush: flush}
	}
	return action{}
}

func (e *editor) press(key byte, modes *host.Modes, edited bool, next *action) {
	switch {
	case key == '\r' && modes.Iflag&unix.IGNCR != 0 && !edited:
		return
	case key == '\r' && (modes.Iflag&unix.ICRNL != 0 || edited && modes.Canonical()):
		key = '\n'
	case key == '\n' && modes.Iflag&unix.INLCR != 0 && !edited:
		key = '\r'
	}
	extended := !edited && modes.Lflag&unix.IEXTEN != 0
	switch {
	case !modes.Canonical():
		next.text, next.echo = append(next.text, key), appendEcho(next.echo, key)
	case key == '\n', modes.Is(key, unix.VEOL), modes.Is(key, unix.VEOL2):
		next.text, next.alone, next.echo = append(e.take(), key), true, appendEcho(next.echo, key)
	case modes.Is(key, unix.VEOF):
		if next.text, next.alone = e.take(), true; len(next.text) == 0 {
			next.text = []byte{key}
		}
	case !edited && modes.Is(key, unix.VERASE):
		_, size := utf8.DecodeLastRune(e.line)
		e.cut(len(e.line)-size, next)
	case !edited && modes.Is(key, unix.VKILL):
		e.cut(0, next)
	case extended && modes.Is(key, unix.VWERASE):
		e.cut(bytes.LastIndexAny(bytes.TrimRight(e.line, " \t"), " \t")+1, next)
	case extended && modes.Is(key, unix.VLNEXT):
		e.literal = true
	default:
		e.insert(key, next)
	}
}

func (e *editor) insert(key byte, next *action) {
	e.line, next.echo = append(e.line, key), appendEcho(next.echo, key)
	if len(e.line) >= maxLine {
		next.text, next.alone = e.take(), true
	}
}

func (e *editor) cut(length int, next *action) {
	next.echo = append(next.echo, bytes.Repeat([]byte("\b \b"), utf8.RuneCount(e.line[length:]))...)
	e.line = e.line[:length]
}

func appendEcho(echo []byte, key byte) []byte {
	if key == '\n' || key == '\r' {
		return append(echo, "\r\n"...)
	}
	return append(echo, key)
}
