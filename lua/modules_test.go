package lua_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

func runSource(ctx context.Context, t testing.TB, source string, env lua.Env) (lua.Result, error) {
	t.Helper()
	script, err := lua.Compile("t.lua", []byte(source))
	peertest.Check(t, err)
	return script.Run(ctx, env)
}

// Each file gets a scratch folder as its argument.
func TestModules(t *testing.T) {
	for _, name := range []string{"re", "fs", "json"} {
		t.Run(name, func(t *testing.T) {
			source, err := os.ReadFile(filepath.Join("testdata", "modules", name+".lua"))
			peertest.Check(t, err)
			if result, err := runSource(t.Context(), t, string(source), lua.Env{Args: []string{t.TempDir()}}); err != nil || len(result.Tests) == 0 {
				t.Errorf("of %d tests: %v", len(result.Tests), err)
			}
		})
	}
}

func TestCheckMessages(t *testing.T) {
	const password = `pa"ss`
	for source, want := range map[string]string{
		`check.equal({ 1, { a = 2 } }, { 1, { a = 2 } })`:                                    "",
		`local a, b = {}, {}; a.x, b.x = a, b; check.equal(a, b)`:                            "",
		`check.contains({ { 1 } }, { 1 }); check.not_contains("ab", "c")`:                    "",
		`check.not_equal(1, "1"); check.between("5", 1, 5)`:                                  "",
		`assert(check.matches("v 15.2", [[\d+\.(\d+)]]) == "2")`:                             "",
		`assert(check.fails(function() error({ kind = "auth", n = 1 }) end, "auth").n == 1)`: "",

		`check.equal("1", 1)`:                        `check.equal: got "1", wanted 1`,
		`check.equal(1, 2, "MTU")`:                   `MTU: got 1, wanted 2`,
		`check.equal(1 == 2)`:                        `bad argument #2 to 'check.equal' (value expected)`,
		`check.equal({ a = { 1 } }, { a = { 2 } })`:  `check.equal: at ["a"][1]: got 1, wanted 2`,
		`check.equal({ a = 1 }, {})`:                 `check.equal: at ["a"]: got 1, wanted nil`,
		`check.equal("a\nb\n", "a\nc\n")`:            "check.equal: the texts differ:\n    --- wanted\n    +++ got\n    @@ -1,2 +1,2 @@\n     a\n    -c\n    +b",
		`check.equal('pa"ss', 1)`:                    `check.equal: got "********", wanted 1`,
		`check.not_equal({}, {})`:                    `check.not_equal: got {}, wanted anything else`,
		`check.contains("a\n\27b", "up")`:            "check.contains: wanted it to contain \"up\", got:\n    a\n    \\x1bb",
		`check.not_contains({ 1, 2 }, 2)`:            `check.not_contains: got {1, 2}, wanted it not to contain 2`,
		`check.matches("down", "^up")`:               `check.matches: got "down", wanted a match for /^up/`,
		`check.not_matches("down", re "d")`:          `check.not_matches: got "down", wanted no match for /d/`,
		`check.between(nil, 1, 2)`:                   `check.between: got nil, wanted a number from 1 to 2`,
		`check.fails(print)`:                         `check.fails: got no error, wanted one`,
		`check.fails(function() x() end, "timeout")`: `check.fails: got the script error "t.lua:1: attempt to call global 'x' (a nil value)", wanted "timeout" as its kind or in its message`,
	} {
		got := ""
		if _, err := runSource(t.Context(), t, source, lua.Env{Password: password}); err != nil {
			got = strings.TrimPrefix(err.Error(), "t.lua:1: ")
		}
		if got != want {
			t.Errorf("%s\ngot  %s\nwant %s", source, got, want)
		}
	}
}

func TestTestsGoOnAfterAFailure(t *testing.T) {
	result, err := runSource(t.Context(), t, `
		test("fails", function() assert(false, "no uplink") end)
		test("left out", error)
		test("passes", function() end)`, lua.Env{TestFilter: func(name string) bool { return name != "left out" }})
	if !errors.Is(err, lua.ErrTestFailed) || err.Error() != "1 of 2 tests failed\nfails: t.lua:2: no uplink" || result.Tests[1].Failure != nil {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestLog(t *testing.T) {
	const always = "up 1 {a = \"********\"}\nwarning: ********\nerror: nil\nplain\n"
	for verbose, want := range map[bool]string{false: always, true: always + "debug: x\n"} {
		var stderr strings.Builder
		_, err := runSource(t.Context(), t, `log.info("up", 1, { a = "pw" }); log.warn("pw"); log.error(nil); log("plain"); log.debug("x")`,
			lua.Env{Stderr: &stderr, Password: "pw", Verbose: verbose})
		if stderr.String() != want || err != nil {
			t.Errorf("got %q, %v; want %q", &stderr, err, want)
		}
	}
}

func TestHowARunEnds(t *testing.T) {
	for source, want := range map[string]lua.Error{
		`os.exit(0); error("not reached")`:             {},
		`pcall(os.exit, 3)`:                            {Kind: "script", Message: "the script exited with status 3"},
		`error({ kind = "auth", message = "no" })`:     {Kind: "auth", Message: "t.lua:1: no"},
		`error({ 1, a = 2 })`:                          {Kind: "script", Message: "t.lua:1: error: {1, a = 2}"},
		`local _, e = pcall(fs.list, ""); error(e, 0)`: {Kind: "script", Message: "t.lua:1: bad argument #1 to 'fs.list' (the path is empty)"},
		`string.rep("x", 2^40)`:                        {Kind: "limit", Message: "t.lua:1: string too long: the limit is 256 MiB"},
	} {
		var got lua.Error
		if _, err := runSource(t.Context(), t, source, lua.Env{}); err != nil {
			failure, _ := errors.AsType[*lua.Error](err)
			got = *failure
		}
		if got.Kind != want.Kind || got.Message != want.Message {
			t.Errorf("%s: got %s %q, want %s %q", source, got.Kind, got.Message, want.Kind, want.Message)
		}
	}
}

func TestADeadlineEndsATestAndItsScript(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	_, err := runSource(ctx, t, `while true do test("sleeps", function() sleep(math.huge) end) end`, lua.Env{})
	if failure, _ := errors.AsType[*lua.Error](err); failure == nil || failure.Kind != "timeout" {
		t.Errorf("got %v", err)
	}
}

func FuzzJSON(f *testing.F) {
	f.Add(`{"a":[1,null,{},"\ud83d"],"b":-1e-7}`)
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := runSource(t.Context(), t, `
			local ok, value = pcall(json.decode, ...)
			if not ok then return check.contains(value.message, "json.decode: ") end
			local ok, text = pcall(json.encode, value)
			if not ok then return check.equal(text.kind, "limit") end
			check.equal(json.decode(text), value)`, lua.Env{Args: []string{text}}); err != nil {
			t.Error(err)
		}
	})
}
