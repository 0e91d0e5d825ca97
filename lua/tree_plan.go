package lua

import (
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// treePlan is a config.Plan as a script sees it, less the commands.
type treePlan struct {
	Differs bool
	Lines   []int // for each command, the line that it came from, or 0

	Missing, Extra, Unsure, Rewritten, Impossible, Risks []treeFinding
}

type treeFinding struct {
	Line   int
	Text   string
	Path   []string
	Reason string
}

// checkTrees returns the tree that a method was called on, and its argument: another, or a text.
func checkTrees(L *glua.LState, isChange bool) (from, to *config.Tree) {
	n := self[treeNode](L)
	other, isTree := objectOf[treeNode](L.Get(2))
	switch {
	case n.Parent != nil || isTree && other.Parent != nil:
		raisef(L, "only whole configurations can be compared, not sections")
	case !isTree:
		return n.of.Tree, parseTree(L, n.of.platform, strings.Join(checkLines(L, 2), "\n"), isChange).Tree
	case other.of.platform.Name != n.of.platform.Name || other.of.Style() != n.of.Style():
		raisef(L, "a tree of %s cannot be compared with one of %s", n.of.platform.Name, other.of.platform.Name)
	}
	return n.of.Tree, other.of.Tree
}

func treeCommandsTo(L *glua.LState) int {
	from, to := checkTrees(L, false)
	return returnPlan(L, from.CommandsTo(to))
}

func treeCommandsToHold(L *glua.LState) int {
	stored, change := checkTrees(L, true)
	given := checkOptions(L, 3, "exact", "skip_unsure")
	return returnPlan(L, stored.CommandsToHold(change, config.HoldOptions{Exact: given.linePatterns("exact"), SkipUnsure: given.bool("skip_unsure", false)}))
}

func returnPlan(L *glua.LState, p *config.Plan) int {
	findings := func(list []config.Finding) []treeFinding {
		converted := make([]treeFinding, len(list))
		for i, f := range list {
			converted[i] = treeFinding{f.Node.Line, f.Node.Text, f.Node.Path(), f.Reason}
		}
		return converted
	}
	plan := treePlan{
		Differs: p.Differs(), Lines: make([]int, len(p.Commands)),
		Missing: findings(p.Missing), Extra: findings(p.Extra), Unsure: findings(p.Unsure),
		Rewritten: findings(p.Rewritten), Impossible: findings(p.Impossible), Risks: findings(p.Risks),
	}
	for i, command := range p.Commands {
		plan.Lines[i] = command.Line
	}
	return vm.Return(L, toLua(p.Lines()), toLua(plan))
}
