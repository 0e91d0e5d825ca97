package lua

import (
	"reflect"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func resultOf(t *testing.T, source string, env Env) (Result, error) {
	t.Helper()
	script, err := Compile("rows.lua", []byte(source))
	peertest.Check(t, err)
	return script.Run(t.Context(), env)
}

func TestReturnedRows(t *testing.T) {
	text, missing := func(s string) Cell { return Cell{Text: s} }, missingCell()
	for source, want := range map[string]*Table{
		`return { changed = true }`:                  nil,
		`return { rows = {}, columns = { "port" } }`: {[]string{"port"}, [][]Cell{}},
		`return { rows = { { port = "1", vlan = 10 }, { up = true, port = "2" } } }`: {
			[]string{"port", "vlan", "up"},
			[][]Cell{{text("1"), {"10", "10"}, missing}, {text("2"), missing, {"true", "true"}}},
		},
		`return { columns = { "b", "a" }, rows = { { a = "1", b = "2", c = "3" }, { "4", "5" } } }`: {
			[]string{"b", "a"}, [][]Cell{{text("2"), text("1")}, {text("4"), text("5")}},
		},
		`return { rows = { { ports = { "1", 2 }, none = {}, peer = { ip = "x" } } } }`: {
			[]string{"ports", "none", "peer"}, [][]Cell{{{"1, 2", `["1",2]`}, {"", "[]"}, {`{"ip":"x"}`, `{"ip":"x"}`}}},
		},
	} {
		result, err := resultOf(t, source, Env{})
		if err != nil || len(result.Warnings) > 0 || !reflect.DeepEqual(result.Table, want) {
			t.Errorf("%s\ngave %v, %q, %v\nwant %v", source, result.Table, result.Warnings, err, want)
		}
	}
}

func TestRowsOfAnotherFormWarnOrFailWhenStrict(t *testing.T) {
	for source, want := range map[string]string{
		`return { rows = 5 }`:                          "not a number",
		`return { rows = { port = "1" } }`:             `rows["port"] is a string`,
		`return { rows = { { f = print } } }`:          "cannot hold a function",
		`return { rows = {}, columns = { "a", "a" } }`: `two columns are named "a"`,
	} {
		result, err := resultOf(t, source, Env{})
		if err != nil || result.Table != nil || len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], want) {
			t.Errorf("%s gave %v, %q, %v", source, result.Table, result.Warnings, err)
		}
		if _, err := resultOf(t, source, Env{Strict: true}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("strictly, %s gave %v", source, err)
		}
	}
}

func TestAppendJoinsColumnsByName(t *testing.T) {
	var all *Table
	all = all.Append(&Table{[]string{"a", "b"}, [][]Cell{{{Text: "1"}, {Text: "2"}}}}).Append(nil)
	all = all.Append(&Table{[]string{"c", "a"}, [][]Cell{{{Text: "3"}, {Text: "4"}}}})
	want := &Table{[]string{"a", "b", "c"}, [][]Cell{{{Text: "1"}, {Text: "2"}, missingCell()}, {{Text: "4"}, missingCell(), {Text: "3"}}}}
	if !reflect.DeepEqual(all, want) {
		t.Errorf("got %v, want %v", all, want)
	}
}
