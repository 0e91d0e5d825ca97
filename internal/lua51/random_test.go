package lua51

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var seed = flag.Uint64("seed", 1, "of the cases that are compared with lua5.1")

// A grammar maps a symbol to its forms, in which «symbol» is expanded in turn.
// The first form must lead to an end.
type grammar map[string][]string

func (g grammar) expand(random *rand.Rand, text string, depth int) string {
	before, rest, found := strings.Cut(text, "«")
	if !found {
		return text
	}
	symbol, after, _ := strings.Cut(rest, "»")
	form := g[symbol][0]
	if depth > 0 || !strings.Contains(strings.Join(g[symbol], ""), "«") {
		form = g[symbol][random.IntN(len(g[symbol]))]
	}
	return before + g.expand(random, form, depth-1) + g.expand(random, after, depth)
}

func (g grammar) compare(t *testing.T, count, depth int, template string) {
	random := rand.New(rand.NewPCG(*seed, 0))
	var source strings.Builder
	for range count {
		fmt.Fprintf(&source, "try [==[%s]==]\n", g.expand(random, template, depth))
	}
	compareSourceWithOracle(t, source.String())
}

func TestRandomPrograms(t *testing.T) {
	grammar{
		"var":  {"a", "b", "c", "p", "up", "G", "t.x", "t[1]"},
		"atom": {"1", "2", "0.5", "nil", "true", "false", "'s'", "a", "b", "c", "p", "up", "G", "t.x", "(...)"},
		"op":   {"and", "or", "and", "or", "==", "~="},
		"num":  {"n(«e»)", "3", "«num» + «num»", "(«num» - «num»)", "«num» * 2 + 1", "#s(«e»)", "#{ 1, «num» }"},
		"e": {
			"«atom»", "«atom»", "«e» «op» «e»", "(«e» «op» «e»)", "not «e»", "(«num» < «num»)", "(«num» >= «num»)", "(«num»)",
			"id(«list»)", "(id(«list»))", "o:m(«list»)", "(s(«e») .. s(«e») .. «num»)", "select('#', «list»)",
			"({ «list» })[2]", "({ «e», k = «e» }).k", "(function(...) return «list» end)(«list»)",
		},
		"list": {"«e»", "«e», «e»", "«e», ...", "«e», id(«e», «e»)"},
		"stmt": {
			"«var» = «e»", "«var» = «e»", "a, b = «list»", "c, t.x, up = «list»", "G, p, t[1] = «list»", "local a = «e»", "local b, c = «list»",
			"if «e» then «block» end", "if «e» then «block» elseif «e» then «block» else «block» end", "do «block» end",
			"for i = 1, 2 do local c = i; «block» if «e» then «block» break end «block» end",
			"for _, b in ipairs({ 4, 5 }) do «block» end", "while «e» do «block» break end",
			"do local i = 0; repeat i = i + 1; «block» until i > 1 or «e» end",
			"kept[#kept + 1] = function(...) «var» = «e»; return a, b, c end", "pcall(function(...) «block» error() end, «list»)",
			"if «e» then return «list» end", "show(«list»)",
		},
		"block": {"«stmt»;", "«stmt»; «stmt»;"},
	}.compare(t, 600, 6, strings.Join(strings.Fields(`
		local up, t, kept, o = 0, {}, {}, {}; G = nil;
		local function id(...) return ... end; local function s(x) return tostring(x) end;
		local function n(x) return x and 1 or 7 end; function o:m(x, y) return y, x end;
		local function main(p, ...) local a, b, c = 1, false; «block» «block» «block» return a, b, c, p end;
		show(main(6, 7, 8)); for _, f in ipairs(kept) do show(f()) end; return up, G, t.x, t[1]`), " "))
}

func TestRandomPatterns(t *testing.T) {
	grammar{
		"byte":   {"a", "a", "b", "B", "1", " ", "(", ")", "-", "]", "^", `\200`, `\n`},
		"text":   {"", "«byte»«text»", "«byte»«byte»«text»", "«byte»«byte»«byte»«text»"},
		"member": {"a", "b", "a-b", "%d", "%S", "-", "^", "%]", "%w-", "0-9", `\200`},
		"class":  {"a", "b", ".", "%a", "%W", "%s", "%p", "%u", "%x", "%(", "%-", "[«member»]", "[^«member»«member»]", "[]«member»]"},
		"times":  {"", "", "*", "+", "-", "?"},
		"item":   {"a", "«class»«times»", "«class»«times»", "«class»«times»", "(«items»)", "()", "%b()", "%f[«member»]", "(.)%1", "$", "^"},
		"items":  {"«item»", "«item»«items»"},
		"call":   {"find('«items»')", "match('«items»')", "match('^«items»', 2)", "find('«items»$', -3)", "gsub('«items»', '<%0%1>')"},
	}.compare(t, 4000, 6, "('«text»'):«call»")
}

func TestRandomFormats(t *testing.T) {
	grammar{
		"flag":      {"", "", "-", "+", " ", "#", "0"},
		"width":     {"", "1", "8", "20"},
		"precision": {"", "", ".", ".0", ".1", ".3", ".17"},
		"verb":      {"d", "i", "o", "u", "x", "X", "e", "E", "f", "g", "G", "s"},
		"number":    {"0", "1", "-1", "0.5", "2.5", "255", "-42.75", "100000", "999999.4", "1e6", "0.0001", "1.5e-7", "2^53", "1/3"},
	}.compare(t, 3000, 1, "('%«flag»«flag»«width»«precision»«verb»'):format(«number»)")
}
