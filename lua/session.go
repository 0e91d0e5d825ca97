package lua

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync/atomic"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/option/comport"
)

// A session is a link as a script sees it. The VM's lock guards its fields.
type session struct {
	link    *link.Link
	label   string // the peer, for errors; may be empty
	object  *glua.LUserData
	forget  func()
	ended   atomic.Bool     // a call has found the connection closed
	waiting context.Context // the context of the call that is reading, or nil
}

func sessionClass() class {
	return class{name: "session", of: reflect.TypeFor[*session](), methods: funcs{
		{Name: "send", Call: sessionSend},
		{Name: "sendline", Call: sessionSendLine},
		{Name: "expect", Call: sessionExpect},
		{Name: "readline", Call: sessionReadLine},
		{Name: "read", Call: sessionRead},
		{Name: "on", Call: sessionOn},
		{Name: "close", Call: sessionClose},

		{Name: "screen", Call: sessionScreen},
		{Name: "expect_screen", Call: sessionExpectScreen},
		{Name: "key", Call: sessionKey},

		{Name: "mode", Call: sessionMode},
		{Name: "toggle", Call: sessionToggle},
		{Name: "set", Call: sessionSet},
		{Name: "slc", Call: sessionSLC},
		{Name: "environ", Call: sessionEnviron},
		{Name: "control", Call: sessionControl},
		{Name: "logout", Call: sessionLogout},
		{Name: "status", Call: sessionStatus},
		{Name: "interact", Call: sessionInteract},

		{Name: "auth", Call: sessionAuth},
		{Name: "encrypt", Call: sessionEncrypt},
		{Name: "serial", Call: sessionSerial},
		{Name: "dtr", Call: sessionLine(comport.DTR)},
		{Name: "rts", Call: sessionLine(comport.RTS)},
		{Name: "send_break", Call: sessionSendBreak},

		{Name: "send_xmodem", Call: sessionSendXMODEM},
		{Name: "receive_xmodem", Call: sessionReceiveXMODEM},
		{Name: "send_ymodem", Call: sessionSendYMODEM},
		{Name: "receive_ymodem", Call: sessionReceiveYMODEM},

		{Name: "signal", Call: sessionSignal},
		{Name: "wait", Call: sessionWait},
	}}
}

// newSession takes ownership of l, which is closed at the end of the run if not before.
func (r *run) newSession(l *link.Link, label string) *session {
	s := &session{link: l, label: label, forget: r.closeAtEnd(l)}
	s.object = newObject(s)
	return s
}

func (s *session) String() string { return s.link.Client.Status().Peer }

func labelled(label string, err error) error {
	if err == nil || label == "" {
		return err
	}
	return fmt.Errorf("%s: %w", label, err)
}

// explain adds the peer's name to err, and records whether the connection closed.
func (s *session) explain(err error) error {
	if errors.Is(err, expect.ErrClosed) {
		s.ended.Store(true)
	}
	return labelled(s.label, err)
}

// read is like block, for a call that reads input. Another handler may send to the
// session meanwhile, but two readers would each get half.
func (s *session) read(L *glua.LState, call func(ctx context.Context) error) {
	s.checkIdle(L)
	s.waiting = L.Context()
	defer func() { s.waiting = nil }()
	raiseIf(L, s.explain(vm.Block(L, call)))
}

func (s *session) checkIdle(L *glua.LState) {
	if s.waiting != nil {
		checked(L, errors.New("another handler is waiting on this session"))
	}
}

func sessionSend(L *glua.LState) int {
	s, text := checkSending(L)
	block(L, func(ctx context.Context) error { return s.explain(s.link.Send(ctx, text)) })
	return 0
}

func sessionSendLine(L *glua.LState) int {
	if L.GetTop() == 1 { // No argument sends only Enter. An explicit nil is probably a mistake, and fails.
		L.Push(glua.LString(""))
	}
	s, text := checkSending(L)
	if s.link.Serves() { // Without CR, a terminal would start each line below the end of the previous one.
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\n", "\r\n")
	}
	block(L, func(ctx context.Context) error { return s.explain(s.link.SendLine(ctx, text)) })
	return 0
}

func checkSending(L *glua.LState) (*session, string) {
	s, text := self[*session](L), vm.CheckString(L, 2)
	if checkOptions(L, 3, "secret").bool("secret", false) {
		s.link.Hide(strings.TrimRight(text, "\r\n"))
	}
	return s, text
}

func sessionReadLine(L *glua.LState) int {
	s, options := self[*session](L), checkOptions(L, 2, "echo", "timeout", "idle")
	hidden, limits := !options.bool("echo", true), limitsOf(options, s.timeout())
	var line string
	s.read(L, func(ctx context.Context) (err error) {
		line, err = s.link.ReadLine(ctx, limits, hidden)
		return err
	})
	return vm.Return(L, glua.LString(line))
}

func sessionClose(L *glua.LState) int {
	s := self[*session](L)
	block(L, func(context.Context) error { s.close(); return nil })
	return 0
}

func (s *session) close() {
	s.forget()
	_ = s.link.Close() // The script is done with it, and the peer may be gone.
}
