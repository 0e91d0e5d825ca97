package lua

import (
	"context"
	"regexp"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/lua51/vm"
)

const patternDescription = "a string, re [[…]], telnet.EOF or telnet.TIMEOUT"

func sessionExpect(L *glua.LState) int {
	s := self[*session](L)
	cases := s.checkCases(L, 2, L.Get(2))
	limits := limitsOf(checkOptions(L, 3, "timeout", "idle"), s.timeout())
	var match expect.Match
	s.read(L, func(ctx context.Context) (err error) {
		match, err = s.link.ExpectLimited(ctx, limits, cases...)
		return err
	})
	return vm.Return(L, matchToLua(match))
}

func sessionRead(L *glua.LState) int {
	s, count, optionsAt := self[*session](L), 0, 3
	if L.Get(2).Type() == glua.LTTable {
		optionsAt = 2
	} else if L.Get(2) != glua.LNil {
		number, ok := vm.AsNumber(L.Get(2))
		if count = int(number); !ok || count < 0 || float64(count) != number {
			vm.ArgError(L, 2, "a whole number of bytes expected")
		}
		if count == 0 { // A block may be empty.
			return vm.Return(L, glua.LString(""))
		}
	}
	limits := limitsOf(checkOptions(L, optionsAt, "timeout", "idle"), s.timeout())
	var data string
	s.read(L, func(ctx context.Context) (err error) {
		data, err = s.link.ReadBytes(ctx, limits, count)
		return err
	})
	return vm.Return(L, glua.LString(data))
}

func (s *session) timeout() time.Duration { return s.link.Client.Options().Timeout }

// limitsOf reads the options timeout and idle. With idle alone, only silence ends a wait.
func limitsOf(given options, timeout time.Duration) expect.Limits {
	idle := given.duration("idle", 0)
	if idle > 0 {
		timeout = expect.Forever
	} else if given.value("idle") != glua.LNil {
		raisef(given.L, `option "idle" must be more than zero`)
	}
	return expect.Limits{Timeout: given.duration("timeout", timeout), Idle: idle}
}

func sessionOn(L *glua.LState) int {
	s := self[*session](L)
	pattern, ok := asPattern(L.Get(2))
	if !ok {
		vm.TypeError(L, 2, patternDescription)
	}
	s.checkIdle(L)
	remove := s.link.On(expect.Case{Pattern: pattern, Do: s.action(runOf(L), vm.CheckFunction(L, 3))})
	return vm.Return(L, vm.NewFunction("remove", func(L *glua.LState) int {
		s.checkIdle(L)
		remove()
		return 0
	}))
}

// checkCases reads given, which is argument n or part of it: a pattern, a { pattern, function }, or a list of either.
func (s *session) checkCases(L *glua.LState, n int, given glua.LValue) []expect.Case {
	if only, ok := s.asCase(L, given); ok {
		return []expect.Case{only}
	}
	list, ok := given.(*glua.LTable)
	if !ok {
		vm.TypeError(L, n, "a pattern or a list of cases")
	}
	var cases []expect.Case
	for key, value := range vm.Pairs(list) {
		next, ok := s.asCase(L, value)
		switch number := len(cases) + 1; {
		case key.Type() != glua.LTNumber:
			vm.ArgError(L, n, "%s is no case; options go in a second table", vm.Inspect(key))
		case key != glua.LNumber(number):
			vm.ArgError(L, n, "case %d is nil", number)
		case !ok:
			vm.ArgError(L, n, "case %d must be %s, or { such a pattern, function }", number, patternDescription)
		}
		cases = append(cases, next)
	}
	if cases == nil {
		vm.ArgError(L, n, "there is nothing to wait for")
	}
	return cases
}

func (s *session) asCase(L *glua.LState, value glua.LValue) (c expect.Case, ok bool) {
	if pair, isTable := value.(*glua.LTable); isTable {
		fn, hasAction := pair.RawGetInt(2).(*glua.LFunction)
		if hasAction && pair.Len() == 2 {
			c.Do = s.action(runOf(L), fn)
		} else if key, _ := pair.Next(glua.LNumber(1)); key != glua.LNil {
			return c, false
		}
		value = pair.RawGetInt(1)
	}
	c.Pattern, ok = asPattern(value)
	return c, ok
}

func asPattern(value glua.LValue) (expect.Pattern, bool) {
	if re, ok := objectOf[*regexp.Regexp](value); ok {
		return expect.Regexp(re), true
	}
	switch value {
	case marker().eof:
		return expect.EOF(), true
	case marker().timeout:
		return expect.Timeout(), true
	}
	text, ok := value.(glua.LString)
	return expect.Literal(string(text)), ok
}

// action returns a callback that runs fn during a wait. fn may use the session.
func (s *session) action(r *run, fn *glua.LFunction) func(expect.Match) (bool, error) {
	return func(match expect.Match) (goOn bool, err error) {
		waiting := s.waiting // Only this goroutine changes it while it is set.
		err = r.vm.Do(waiting, func(L *glua.LState) {
			s.waiting = nil
			defer func() { s.waiting = waiting }()
			goOn = vm.Call(L, fn, matchToLua(match)) == marker().goOn
		})
		return goOn, err
	}
}

func matchToLua(match expect.Match) *glua.LTable {
	m, named := vm.NewTable(len(match.Groups), 4), vm.NewTable(0, 0)
	for i, group := range match.Groups {
		m.RawSetInt(i+1, glua.LString(group.Text))
		// Alternatives may share a name: use the one that matched.
		if group.Name != "" && (group.Matched || named.RawGetString(group.Name) == glua.LNil) {
			named.RawSetString(group.Name, glua.LString(group.Text))
		}
	}
	m.RawSetString("index", glua.LNumber(match.Index+1))
	m.RawSetString("before", glua.LString(match.Before))
	m.RawSetString("text", glua.LString(match.Text))
	m.RawSetString("groups", named)
	return m
}
