package lua

import (
	"cmp"
	"context"
	"io"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// newKeyboard returns a function that opens the run's console on first use, or nil
// if the run has no input.
func newKeyboard(env Env) func() *console.Console {
	if env.Stdin == nil {
		return nil
	}
	return sync.OnceValue(func() *console.Console {
		screen := cmp.Or(env.Stdout, io.Discard)
		// Bypass the writer that escapes control characters: the terminal must act on them.
		if guarded, ok := screen.(interface{ Unwrap() io.Writer }); ok {
			screen = guarded.Unwrap()
		}
		return console.New(env.Stdin, screen, cmp.Or(env.Stderr, io.Discard))
	})
}

func sessionInteract(L *glua.LState) int {
	s, r := self[*session](L), runOf(L)
	switch {
	case r.keyboard == nil:
		raisef(L, "there is no keyboard; run the script for one device at a time")
	case s.link.Serves():
		raisef(L, "only a client's session can be handed to the keyboard")
	case r.interacting:
		raisef(L, "another session has the keyboard")
	}
	r.interacting = true
	defer func() { r.interacting = false }()
	var open bool
	s.read(L, func(ctx context.Context) (err error) {
		open, err = r.keyboard().Interact(ctx, s.link)
		return err
	})
	return vm.Return(L, glua.LBool(open))
}
