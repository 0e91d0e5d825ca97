package lua

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// maxMatches bounds one call, since regexp can only find all matches at once.
const maxMatches = 10_000_000

func reModule() module {
	searches := funcs{
		{Name: "match", Call: reMatch},
		{Name: "find", Call: reFind},
		{Name: "gmatch", Call: reGmatch},
		{Name: "gsub", Call: reGsub},
		{Name: "split", Call: reSplit},
	}
	return module{
		name:    "re",
		call:    func(L *glua.LState) int { return vm.Return(L, newObject(checkRegexp(L, 1))) },
		funcs:   append(funcs{{Name: "quote", Call: reQuote}}, searches...),
		classes: []class{{name: "regexp", of: reflect.TypeFor[*regexp.Regexp](), methods: searches}},
	}
}

// checkSearch returns the arguments of re.match(text, pattern) or regexp:match(text).
func checkSearch(L *glua.LState) (string, *regexp.Regexp) {
	if re, ok := objectOf[*regexp.Regexp](L.Get(1)); ok {
		return vm.CheckString(L, 2), re
	}
	return vm.CheckString(L, 1), checkRegexp(L, 2)
}

// search returns the result of find. regexp cannot be interrupted, so a long text is
// searched in another goroutine, and the script can still stop at its deadline.
func search[T any](L *glua.LState, text string, find func() T) T {
	const longText = 64 << 10
	if len(text) < longText {
		return find()
	}
	found, _ := vm.Await(L, func() (T, error) { return find(), nil })
	return found
}

func firstMatch(L *glua.LState, text string, re *regexp.Regexp) []int {
	return search(L, text, func() []int { return re.FindStringSubmatchIndex(text) })
}

func reQuote(L *glua.LState) int {
	return vm.Return(L, glua.LString(regexp.QuoteMeta(vm.CheckString(L, 1))))
}

func reMatch(L *glua.LState) int {
	text, re := checkSearch(L)
	spans := firstMatch(L, text, re)
	if spans == nil {
		return vm.Return(L, glua.LNil)
	}
	return stdlib.Match{Subject: text, Spans: spans}.Push(L)
}

func reFind(L *glua.LState) int {
	text, re := checkSearch(L)
	m := stdlib.Match{Subject: text, Spans: firstMatch(L, text, re)}
	if m.Spans == nil {
		return vm.Return(L, glua.LNil)
	}
	found, groups := vm.NewTable(m.Captures(), 4), vm.NewTable(0, m.Captures())
	for i := 1; i <= m.Captures(); i++ {
		found.RawSetInt(i, m.Capture(i))
		// Alternatives may share a name: use the one that matched.
		if name := re.SubexpNames()[i]; name != "" && (m.Spans[2*i] >= 0 || groups.RawGetString(name) == glua.LNil) {
			groups.RawSetString(name, m.Capture(i))
		}
	}
	found.RawSetString("before", glua.LString(text[:m.Spans[0]]))
	found.RawSetString("text", m.Capture(0))
	found.RawSetString("after", glua.LString(text[m.Spans[1]:]))
	found.RawSetString("groups", groups)
	return vm.Return(L, found)
}

func allMatches(L *glua.LState, text string, re *regexp.Regexp) []stdlib.Match {
	all := search(L, text, func() [][]int { return re.FindAllStringSubmatchIndex(text, maxMatches+1) })
	if len(all) > maxMatches {
		raisef(L, "%w", fault.Errorf(fault.Limit, "more than %d matches", maxMatches))
	}
	matches := make([]stdlib.Match, len(all))
	for i, spans := range all {
		matches[i] = stdlib.Match{Subject: text, Spans: spans}
	}
	return matches
}

func reGmatch(L *glua.LState) int {
	text, re := checkSearch(L)
	matches := allMatches(L, text, re)
	return vm.Return(L, vm.NewFunction("re.gmatch", func(L *glua.LState) int {
		if len(matches) == 0 {
			return 0
		}
		next := matches[0]
		matches = matches[1:]
		return next.Push(L)
	}))
}

func reGsub(L *glua.LState) int {
	text, re := checkSearch(L)
	return stdlib.Substitute(L, text, slices.Values(allMatches(L, text, re)))
}

func reSplit(L *glua.LState) int {
	text, re := checkSearch(L)
	maxPieces := vm.Opt(L, 3, vm.CheckInt, maxMatches+1)
	if maxPieces < 1 {
		vm.ArgError(L, 3, "at least 1 piece expected, got %d", maxPieces)
	}
	pieces := search(L, text, func() []string { return re.Split(text, min(maxPieces, maxMatches+1)) })
	if len(pieces) > maxMatches {
		raisef(L, "%w", fault.Errorf(fault.Limit, "more than %d pieces", maxMatches))
	}
	return vm.Return(L, toLua(pieces))
}

// checkRegexp returns argument n: a value made by re, or the source of one.
func checkRegexp(L *glua.LState, n int) *regexp.Regexp {
	if re, ok := objectOf[*regexp.Regexp](L.Get(n)); ok {
		return re
	}
	source := vm.CheckString(L, n)
	re, err := compileRegexp(source)
	if err != nil {
		raisef(L, "%w", err)
	}
	return re
}

// regexps saves each device's run from compiling the same patterns again.
var regexps struct {
	sync.Mutex
	bySource map[string]*regexp.Regexp
}

const maxCachedRegexps, maxCachedRegexpBytes = 1024, 4096

func compileRegexp(source string) (*regexp.Regexp, error) {
	if len(source) > maxCachedRegexpBytes {
		return pattern.Compile(source)
	}
	regexps.Lock()
	defer regexps.Unlock()
	if re, ok := regexps.bySource[source]; ok {
		return re, nil
	}
	re, err := pattern.Compile(strings.Clone(source)) // source may be a slice of a large output
	if err != nil {
		return nil, err
	}
	if regexps.bySource == nil || len(regexps.bySource) >= maxCachedRegexps {
		regexps.bySource = map[string]*regexp.Regexp{}
	}
	regexps.bySource[re.String()] = re
	return re, nil
}
