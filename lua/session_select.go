package lua

import (
	"context"
	"slices"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// telnetSelect takes (sessions, cases, options), of which the last two may each be left out.
func telnetSelect(L *glua.LState) int {
	shared, optionsAt := L.Get(2), 3
	if table, ok := shared.(*glua.LTable); ok && table.Len() == 0 && L.GetTop() == 2 {
		shared, optionsAt = glua.LNil, 2
	}
	sessions, watches := checkWatches(L, shared)
	var timeout time.Duration
	for _, s := range sessions {
		s.checkIdle(L)
		timeout = max(timeout, s.timeout())
	}
	limits := limitsOf(checkOptions(L, optionsAt, "timeout", "idle"), timeout)

	for _, s := range sessions {
		s.waiting = L.Context()
	}
	defer func() {
		for _, s := range sessions {
			s.waiting = nil
		}
	}()
	var at int
	var match expect.Match
	block(L, func(ctx context.Context) (err error) {
		if at, match, err = expect.Select(ctx, limits, watches...); at >= 0 {
			return sessions[at].explain(err)
		}
		return err
	})
	if watches[at].Cases == nil {
		return vm.Return(L, sessions[at].object)
	}
	return vm.Return(L, sessions[at].object, matchToLua(match))
}

// checkWatches reads the first argument: a list of sessions, or of { session, cases }.
func checkWatches(L *glua.LState, shared glua.LValue) (sessions []*session, watches []expect.Watch) {
	for key, item := range vm.Pairs(vm.CheckTable(L, 1)) {
		cases, casesAt := shared, 2
		if pair, ok := item.(*glua.LTable); ok && pair.Len() == 2 {
			item, cases, casesAt = pair.RawGetInt(1), pair.RawGetInt(2), 1
		}
		s, ok := objectOf[*session](item)
		switch {
		case !ok:
			vm.ArgError(L, 1, "item %s must be a session, or { session, cases }", vm.Inspect(key))
		case slices.Contains(sessions, s):
			vm.ArgError(L, 1, "item %s repeats a session", vm.Inspect(key))
		}
		watch := expect.Watch{Session: s.link.Session}
		if cases != glua.LNil {
			watch.Cases = s.checkCases(L, casesAt, cases)
		}
		sessions, watches = append(sessions, s), append(watches, watch)
	}
	if sessions == nil {
		vm.ArgError(L, 1, "there is no session to wait on")
	}
	return sessions, watches
}
