package luatest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var seed = flag.Uint64("seed", 1, "of the cases that are compared with lua5.1")

// A Grammar maps a symbol to its forms, in which «symbol» is expanded in turn.
// The first form must not recurse without end.
type Grammar map[string][]string

func (g Grammar) expand(random *rand.Rand, text string, depth int) string {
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

// Compare expands template count times, and checks each result against lua5.1.
func (g Grammar) Compare(t *testing.T, count, depth int, template string) {
	random := rand.New(rand.NewPCG(*seed, 0))
	var source strings.Builder
	for range count {
		fmt.Fprintf(&source, "try [==[%s]==]\n", g.expand(random, template, depth))
	}
	compareSourceWithOracle(t, source.String())
}
