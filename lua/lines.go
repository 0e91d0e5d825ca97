package lua

import (
	"context"
	"fmt"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// Lines is [Script.Run] for a script that returns the lines of a change, as a list or as one text.
func (s *Script) Lines(ctx context.Context, env Env) (lines []string, err error) {
	_, err = s.evaluate(ctx, env, func(L *glua.LState, returned glua.LValue) {
		var problem error
		if lines, problem = asLines(returned); problem != nil {
			vm.Raise(L, fmt.Errorf("%s must return lines: %w", s.name, problem))
		}
	})
	return lines, err
}

// checkLines returns argument n: a list of lines, or a text of them.
func checkLines(L *glua.LState, n int) []string {
	if L.Get(n).Type() != glua.LTString {
		vm.CheckTable(L, n)
	}
	lines, err := asLines(L.Get(n))
	if err != nil {
		vm.ArgError(L, n, "%s", err)
	}
	return lines
}

func asLines(value glua.LValue) (lines []string, err error) {
	if text, ok := value.(glua.LString); ok {
		return strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n"), nil
	}
	list, ok := value.(*glua.LTable)
	if !ok {
		return nil, fmt.Errorf("%s is neither a list nor a text", value.Type())
	}
	for key, value := range vm.Pairs(list) {
		line, ok := value.(glua.LString)
		switch number := len(lines) + 1; {
		case key.Type() != glua.LTNumber:
			return nil, fmt.Errorf("%s is no line; options go in a second table", vm.Inspect(key))
		case key != glua.LNumber(number) || !ok:
			return nil, fmt.Errorf("line %d is not a string", number)
		}
		lines = append(lines, string(line))
	}
	return lines, nil
}
