package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/lua51/vm"
)

func sessionScreen(L *glua.LState) int {
	s, given := self[*session](L), checkOptions(L, 2, "idle", "timeout")
	limits := expect.Limits{Timeout: given.duration("timeout", s.timeout()), Idle: given.duration("idle", 0)}
	var screen expect.Screen
	s.read(L, func(ctx context.Context) (err error) {
		screen, err = s.link.Screen(ctx, limits)
		return err
	})
	return vm.Return(L, screenToLua(screen))
}

func sessionExpectScreen(L *glua.LState) int {
	s := self[*session](L)
	limits := limitsOf(checkOptions(L, 3, "timeout", "idle"), s.timeout())
	if accept, isFunction := L.Get(2).(*glua.LFunction); isFunction {
		return s.awaitScreen(L, limits, accept)
	}
	cases := s.checkCases(L, 2, L.Get(2))
	var match expect.Match
	s.read(L, func(ctx context.Context) (err error) {
		match, err = s.link.ExpectScreen(ctx, limits, cases...)
		return err
	})
	return vm.Return(L, matchToLua(match))
}

func (s *session) awaitScreen(L *glua.LState, limits expect.Limits, accept *glua.LFunction) int {
	r := runOf(L)
	var screen expect.Screen
	s.read(L, func(ctx context.Context) (err error) {
		screen, err = s.link.AwaitScreen(ctx, limits, func(screen expect.Screen) (accepted bool, err error) {
			err = r.vm.Do(ctx, func(L *glua.LState) { accepted = glua.LVAsBool(vm.Call(L, accept, screenToLua(screen))) })
			return accepted, err
		})
		return err
	})
	return vm.Return(L, screenToLua(screen))
}

func screenToLua(screen expect.Screen) glua.LValue {
	type cursor struct{ Row, Col int }
	return toLua(struct {
		Lines       []string
		Text        string
		Cursor      cursor
		Highlighted []expect.Highlight
	}{screen.Lines, screen.Text(), cursor{screen.Row, screen.Col}, screen.Highlighted})
}

func sessionKey(L *glua.LState) int {
	s := self[*session](L)
	vm.CheckString(L, 2)
	s.checkIdle(L) // The keys depend on what has been read.
	keys, err := s.link.Keys(wordsFrom(L, 2)...)
	checked(L, err)
	block(L, func(ctx context.Context) error { return s.explain(s.link.Send(ctx, keys)) })
	return 0
}
