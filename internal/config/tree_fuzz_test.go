package config_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/config"
)

var treeSamples = []struct{ platform, text string }{
	{"cisco_ios", "vlan 1,3-4|int range gi0/1 - 2| no shut|banner motd ^C|a|^C|ip access-list extended A| permit a| deny b|access-list 1 deny any"},
	{"cisco_xr", "route-policy A|  pass|end-policy|ipv4 access-list A| 10 permit a"},
	{"huawei_vrp", "vlan batch 1 to 3|#|acl number 3000| rule 5 deny|#|undo vlan 2"},
	{"hp_procurve", "vlan 1|   untagged A1-A4|   no tagged 3|   exit"},
	{"juniper_junos", `a { inactive: filter f { term t { b [ c "d e" ]; } } } /* x */|set a export [ b c ]|edit a|delete b`},
	{"fortinet_fortios", `config firewall policy|edit "a"|set b "c|d"|unset e|next|delete 2|end`},
	{"mikrotik_routeros", `/ip firewall filter|add a=b c="d e" \|  !f|set [ find a=b ] g=h|/user remove [find name=a]`},
}

func FuzzTrees(f *testing.F) {
	for i, sample := range treeSamples {
		f.Add(uint8(i), lines(sample.text), lines(strings.Replace(sample.text, "a", "b", 2)))
	}
	f.Fuzz(func(t *testing.T, which uint8, a, b string) {
		checkTrees(t, syntaxOf(t, treeSamples[int(which)%len(treeSamples)].platform), a, b)
	})
}

func TestTreesOfDamagedTexts(t *testing.T) {
	random, token := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`[\w-]+|.`)
	for _, sample := range treeSamples {
		syntax, tokens := syntaxOf(t, sample.platform), token.FindAllString(sample.text, -1)
		damaged := func() string {
			text := slices.Clone(tokens)
			for range random.IntN(4) {
				at, from := random.IntN(len(text)+1), random.IntN(len(tokens))
				text = slices.Replace(text, at, min(len(text), at+random.IntN(8)), tokens[from:min(len(tokens), from+random.IntN(8))]...)
			}
			return lines(strings.Join(text, ""))
		}
		for range 1000 {
			checkTrees(t, syntax, damaged(), damaged())
		}
	}
}

// checkTrees gives two texts to a style's reader, and to all that works on trees.
func checkTrees(t *testing.T, syntax *config.Syntax, a, b string) {
	from, err := syntax.Parse(a)
	if err != nil {
		a = ""
		from, _ = syntax.Parse(a)
	}
	same, _ := syntax.Parse(a)
	if plan, rows := from.CommandsTo(same), from.Compare(same); len(plan.Commands)+len(rows) > 0 || plan.Differs() {
		t.Errorf("%q differs from itself: %q, and %d rows", a, plan.Lines(), len(rows))
	}
	if to, err := syntax.Parse(b); err == nil {
		from.CommandsTo(to)
		for _, row := range from.Compare(to) {
			from.Masked(row.Node)
		}
	}
	if change, err := syntax.ParseChange(b); err == nil {
		from.CommandsToHold(change, config.HoldOptions{})
	}
}
