package console

import (
	"bytes"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/client"
)

// action is what a key asks for, beside sending data.
type action int

const (
	noAction action = iota
	escape
	disconnect
	suspend
	stopOutput
	startOutput
	sendCommand
)

// keyHandler turns keys into data, echo and actions, by the rules of the input
// mode. It does no I/O.
type keyHandler struct {
	editor
	terminal bool // a person is typing; else the keys come from a pipe
	input    client.Input

	data    []byte         // what is yet to be sent
	command engine.Command // for sendCommand

	literal    bool // lnext came last
	midLine    bool // the rlogin escape is then an ordinary key
	afterTilde bool // the rlogin escape came last
	afterCR    bool
	echoOff    bool // by the echo key
}

// setInput switches to the given input mode. If editing ends, an unfinished line is sent.
func (t *keyHandler) setInput(input client.Input) {
	t.input = input
	t.echoOff = t.echoOff && input.Edit && !input.Linemode
	t.hidden, t.litEcho = !t.terminal || !input.Echo || t.echoOff, input.LitEcho
	if !input.Edit {
		t.forward()
	}
}

func (t *keyHandler) is(function engine.Function, key byte) bool {
	return t.input.Keys[function].Is(key)
}

func (t *keyHandler) forward() { t.data = append(t.data, t.take()...) }

func (t *keyHandler) press(key byte) action {
	afterCR := t.afterCR
	t.afterCR = false
	if t.literal {
		t.literal = false
		t.put(key)
		return noAction
	}
	if asked, taken := t.escapes(key); taken {
		return asked
	}
	if command, trapped := t.input.Trap(key); trapped {
		if client.Interrupts(command) {
			t.drawKey(key)
			t.take()
		}
		t.command = command
		return sendCommand
	}
	switch {
	case t.input.Flow.On && t.is(engine.FuncXOFF, key):
		return stopOutput
	case t.input.Flow.On && t.is(engine.FuncXON, key):
		return startOutput
	case !t.terminal && t.input.SendsBinary:
		t.put(key)
	case key == '\n' && afterCR && (t.input.Edit || !t.terminal): // CR LF is one Enter.
	case key == '\r', key == '\n' && t.input.Edit:
		t.afterCR = key == '\r'
		t.endLine(t.input.Enter)
	case key == '\n':
		t.endLine("\n")
	case t.input.Edit && t.terminal:
		return t.edit(key)
	default:
		t.put(key)
	}
	return noAction
}

// escapes recognises the escape character or, if there is one, the rlogin escapes.
func (t *keyHandler) escapes(key byte) (asked action, taken bool) {
	tilde := t.input.Keys[client.FuncRlogin]
	switch {
	case t.afterTilde:
		t.afterTilde = false
	case tilde == client.Off:
		return escape, t.is(client.FuncEscape, key)
	default:
		t.afterTilde = tilde.Is(key) && !t.midLine
		return noAction, t.afterTilde
	}
	switch {
	case key == '.' || t.is(engine.FuncEOF, key):
		return disconnect, true
	case t.is(engine.FuncSuspend, key):
		return suspend, true
	case t.is(client.FuncEscape, key):
		return escape, true
	}
	t.put(byte(tilde))
	return noAction, tilde.Is(key)
}

func (t *keyHandler) edit(key byte) action {
	switch {
	case t.is(client.FuncEcho, key) && !t.input.Linemode:
		t.echoOff = !t.echoOff
		t.setInput(t.input)
	case t.is(engine.FuncLiteralNext, key):
		t.literal = true
	case t.is(engine.FuncEraseChar, key):
		t.eraseChar()
	case t.is(engine.FuncEraseWord, key):
		t.eraseWord()
	case t.is(engine.FuncEraseLine, key):
		t.truncate(0)
	case t.is(engine.FuncReprint, key):
		t.drawKey(key)
		t.draw("\r\n")
		t.redraw()
	case t.is(engine.FuncEOF, key) && len(t.line) > 0:
		t.forward()
	case t.is(engine.FuncEOF, key) && t.input.EverLinemode && t.input.Signals:
		t.command = engine.EOF
		return sendCommand
	case t.is(engine.FuncEOF, key):
		t.data = append(t.data, key)
	case t.is(engine.FuncForward1, key), t.is(engine.FuncForward2, key), bytes.IndexByte(t.input.Forward, key) >= 0:
		t.put(key)
		t.forward()
	default:
		t.put(key)
	}
	return noAction
}

// put takes a key as text.
func (t *keyHandler) put(key byte) {
	t.midLine = key != '\n' && key != '\r'
	if key == '\t' && t.input.SoftTab {
		for range tabStop - t.column%tabStop {
			t.put(' ')
		}
		return
	}
	t.insert(key)
	if !t.input.Edit || !t.terminal || len(t.line) >= maxLine {
		t.forward()
	}
}

func (t *keyHandler) endLine(end string) {
	t.forward()
	t.data, t.midLine = append(t.data, end...), false
	t.draw("\r\n")
}
