package lua

import (
	"fmt"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/diff"
	"github.com/teltool/teltool/internal/text/printable"
)

// maxShownBytes limits the multi-line text in a failed check's message.
const maxShownBytes = 4000

func checkModule() module {
	return module{name: "check", funcs: funcs{
		{Name: "equal", Call: checkEqual},
		{Name: "not_equal", Call: checkNotEqual},
		{Name: "contains", Call: checkContains(true)},
		{Name: "not_contains", Call: checkContains(false)},
		{Name: "matches", Call: checkMatches},
		{Name: "not_matches", Call: checkNotMatches},
		{Name: "between", Call: checkBetween},
		{Name: "fails", Call: checkFails},
		{Name: "all_have", Call: checkChildren(true)},
		{Name: "none_have", Call: checkChildren(false)},
		{Name: "each", Call: checkEach},
		{Name: "none", Call: checkNone},
	}}
}

// failCheck raises a failure. Argument note, if given, says what was being checked.
func failCheck(L *glua.LState, note int, problem string) {
	if L.Get(note) != glua.LNil {
		vm.Raise(L, fmt.Errorf("%s: %s", vm.ToString(L, L.Get(note)), problem))
	}
	raisef(L, "%s", problem)
}

// gotWanted returns "got …, wanted …". Multi-line text goes last, where it is easier to read.
func gotWanted(L *glua.LState, got glua.LValue, format string, args ...any) string {
	want := fmt.Sprintf(format, args...)
	if isMultiline(got) {
		return "wanted " + want + ", got:" + indented(runOf(L).redact(got.String()))
	}
	return "got " + inspect(L, got) + ", wanted " + want
}

func inspect(L *glua.LState, value glua.LValue) string {
	r := runOf(L)
	if text, ok := value.(glua.LString); ok { // It is masked before it is quoted and cut short.
		value = glua.LString(r.redactMessage(r.redact(string(text))))
	}
	return vm.InspectMasked(value, r.secrets)
}

func isMultiline(value glua.LValue) bool {
	text, _ := value.(glua.LString)
	return strings.Contains(strings.TrimSuffix(string(text), "\n"), "\n")
}

func indented(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		if out.Len() > maxShownBytes {
			fmt.Fprintf(&out, "\n    ... (%d more lines)", strings.Count(strings.TrimSuffix(text, "\n"), "\n")+1)
			break
		}
		text = text[len(line):]
		fmt.Fprintf(&out, "\n    %.*s", maxShownBytes, printable.Line(strings.TrimSuffix(line, "\n")))
	}
	return out.String()
}

// A difference is the first place where two values differ.
type difference struct {
	path      string
	got, want glua.LValue
}

// firstDifference compares tables by their contents, and returns nil if got and want are equal.
func firstDifference(L *glua.LState, got, want glua.LValue) *difference {
	compared := map[[2]*glua.LTable]bool{}
	for queue := []difference{{"", got, want}}; len(queue) > 0; queue = queue[1:] {
		vm.CheckInterrupt(L)
		next := queue[0]
		a, _ := next.got.(*glua.LTable)
		b, _ := next.want.(*glua.LTable)
		switch {
		case L.Equal(next.got, next.want) || compared[[2]*glua.LTable{a, b}]:
			continue
		case a == nil || b == nil:
			return &next
		}
		compared[[2]*glua.LTable{a, b}] = true
		pathTo := func(key glua.LValue) string { return fmt.Sprintf("%.200s[%s]", next.path, inspect(L, key)) }
		for key, value := range vm.Pairs(b) {
			queue = append(queue, difference{pathTo(key), a.RawGet(key), value})
		}
		for key, value := range vm.Pairs(a) {
			if b.RawGet(key) == glua.LNil {
				return &difference{pathTo(key), value, glua.LNil}
			}
		}
	}
	return nil
}

// checkTwoValues guards against check.equal(a == b), which would compare with nil.
func checkTwoValues(L *glua.LState) (got, want glua.LValue) {
	if L.GetTop() < 2 {
		vm.ArgError(L, 2, "value expected")
	}
	return L.Get(1), L.Get(2)
}

func checkEqual(L *glua.LState) int {
	got, want := checkTwoValues(L)
	d := firstDifference(L, got, want)
	if d == nil {
		return 0
	}
	problem := gotWanted(L, d.got, "%s", inspect(L, d.want))
	if isMultiline(d.got) && isMultiline(d.want) {
		changes := diff.Masked(d.want.String(), d.got.String(), runOf(L).redact)
		problem = "the texts differ:" + indented("--- wanted\n+++ got\n"+changes.Unified())
	}
	if d.path != "" {
		problem = "at " + d.path + ": " + problem
	}
	failCheck(L, 3, problem)
	return 0
}

func checkNotEqual(L *glua.LState) int {
	if got, unwanted := checkTwoValues(L); firstDifference(L, got, unwanted) == nil {
		failCheck(L, 3, gotWanted(L, got, "anything else"))
	}
	return 0
}

func checkContains(want bool) glua.LGFunction {
	return func(L *glua.LState) int {
		whole, part := checkTwoValues(L)
		found := false
		if table, ok := whole.(*glua.LTable); ok {
			for _, item := range vm.Pairs(table) {
				found = found || firstDifference(L, item, part) == nil
			}
		} else {
			found = strings.Contains(vm.CheckString(L, 1), vm.CheckString(L, 2))
		}
		switch {
		case want && !found:
			failCheck(L, 3, gotWanted(L, whole, "it to contain %s", inspect(L, part)))
		case found && !want:
			failCheck(L, 3, gotWanted(L, whole, "it not to contain %s", inspect(L, part)))
		}
		return 0
	}
}

func checkMatches(L *glua.LState) int {
	text, re := vm.CheckString(L, 1), checkRegexp(L, 2)
	spans := firstMatch(L, text, re)
	if spans == nil {
		failCheck(L, 3, gotWanted(L, L.Get(1), "a match for /%s/", re))
	}
	return stdlib.Match{Subject: text, Spans: spans}.Push(L)
}

func checkNotMatches(L *glua.LState) int {
	if text, re := vm.CheckString(L, 1), checkRegexp(L, 2); firstMatch(L, text, re) != nil {
		failCheck(L, 3, gotWanted(L, L.Get(1), "no match for /%s/", re))
	}
	return 0
}

func checkBetween(L *glua.LState) int {
	low, high := vm.CheckNumber(L, 2), vm.CheckNumber(L, 3)
	if x, ok := vm.AsNumber(L.Get(1)); ok && low <= x && x <= high {
		return 0
	}
	failCheck(L, 4, gotWanted(L, L.Get(1), "a number from %s to %s", vm.FormatNumber(low), vm.FormatNumber(high)))
	return 0
}

func checkFails(L *glua.LState) int {
	body, want := vm.CheckFunction(L, 1), vm.Opt(L, 2, vm.CheckString, "")
	err := vm.Protect(L, func(L *glua.LState) { vm.Call(L, body) })
	switch {
	case err == nil:
		failCheck(L, 3, "got no error, wanted one")
	case string(fault.KindOf(err)) != want && !strings.Contains(err.Error(), want):
		failCheck(L, 3, fmt.Sprintf("got the %s error %s, wanted %q as its kind or in its message",
			fault.KindOf(err), inspect(L, glua.LString(err.Error())), want))
	}
	return vm.Return(L, err.Value)
}
