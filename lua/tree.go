package lua

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// A treeNode is a whole configuration, or a section or a line in one.
type treeNode struct {
	*config.Node
	of *parsedTree
}

type parsedTree struct {
	*config.Tree
	platform *driver.Platform
	objects  map[*config.Node]*glua.LUserData // so that a line is equal to itself
}

func treeClass() class {
	field := func(get func(treeNode) glua.LValue) glua.LGFunction {
		return func(L *glua.LState) int { return vm.Return(L, get(self[treeNode](L))) }
	}
	return class{
		name: "tree",
		of:   reflect.TypeFor[treeNode](),
		methods: funcs{
			{Name: "section", Call: treeSection},
			{Name: "sections", Call: treeSections},
			{Name: "has", Call: treeHas},
			{Name: "find", Call: treeFind},
			{Name: "dump", Call: func(L *glua.LState) int { return vm.Return(L, glua.LString(self[treeNode](L).Node.String())) }},
			{Name: "commands_to", Call: treeCommandsTo},
			{Name: "commands_to_hold", Call: treeCommandsToHold},
		},
		fields: funcs{
			{Name: "text", Call: field(func(n treeNode) glua.LValue { return glua.LString(n.Text) })},
			{Name: "line", Call: field(func(n treeNode) glua.LValue { return glua.LNumber(n.Line) })},
			{Name: "path", Call: field(func(n treeNode) glua.LValue { return toLua(n.Path()) })},
			{Name: "parent", Call: field(func(n treeNode) glua.LValue { return n.of.object(n.Parent) })},
			{Name: "children", Call: field(func(n treeNode) glua.LValue { return n.of.list(n.Children) })},
		},
	}
}

func (n treeNode) String() string { return n.Text }

func (t *parsedTree) object(n *config.Node) glua.LValue {
	if n == nil {
		return glua.LNil
	}
	if t.objects[n] == nil {
		t.objects[n] = newObject(treeNode{n, t})
	}
	return t.objects[n]
}

func (t *parsedTree) list(nodes []*config.Node) *glua.LTable {
	list := vm.NewTable(len(nodes), 0)
	for _, n := range nodes {
		list.Append(t.object(n))
	}
	return list
}

// parseTree reads a configuration, or a change file, or raises.
func parseTree(L *glua.LState, p *driver.Platform, text string, isChange bool) *parsedTree {
	parse := p.Tree
	if isChange {
		parse = p.ChangeTree
	}
	tree, err := parse(text)
	if err != nil {
		raisef(L, "%s", p.Syntax.Redact(err.Error()))
	}
	return &parsedTree{tree, p, map[*config.Node]*glua.LUserData{}}
}

// deviceParseTree is device.tree.
func deviceParseTree(L *glua.LState) int {
	text, given := strings.Join(checkLines(L, 1), "\n"), checkOptions(L, 3, "change")
	definition, err := platform.Load(vm.CheckString(L, 2))
	if err != nil {
		raisef(L, "%w", err)
	}
	tree := parseTree(L, &definition.Platform, text, given.bool("change", false))
	return vm.Return(L, tree.object(tree.Root))
}

// deviceTree is d:tree.
func deviceTree(L *glua.LState) int {
	p := self[*device](L).Platform()
	parseTree(L, p, "", false) // A platform with no tree is refused before the device is read.
	text, isGiven := L.Get(2).(glua.LString)
	if !isGiven {
		deviceConfig(L)
		text, _ = L.Get(-1).(glua.LString)
	}
	tree := parseTree(L, p, string(text), false)
	return vm.Return(L, tree.object(tree.Root))
}

// asLinePattern converts a regexp, or a string, which matches the lines that start with its words.
func asLinePattern(value glua.LValue) (*pattern.Pattern, bool) {
	if re, ok := objectOf[*regexp.Regexp](value); ok {
		return pattern.Of(re), true
	}
	text, ok := value.(glua.LString)
	words := pattern.FirstWords(string(text))
	return words, ok && words != nil
}

const linePatternDescription = "the first words of a line, or a regexp"

func checkLinePattern(L *glua.LState, n int) *pattern.Pattern {
	p, ok := asLinePattern(L.Get(n))
	if !ok {
		vm.ArgError(L, n, "must be %s", linePatternDescription)
	}
	return p
}

// linePatterns reads an option that is one pattern or a list of them.
func (o options) linePatterns(name string) pattern.Set {
	return option(o, name, nil, linePatternDescription+", or a list of those", func(value glua.LValue) (set pattern.Set, ok bool) {
		list, isList := value.(*glua.LTable)
		if !isList {
			p, ok := asLinePattern(value)
			return pattern.Set{p}, ok
		}
		for _, item := range vm.Pairs(list) {
			p, ok := asLinePattern(item)
			if set = append(set, p); !ok {
				return nil, false
			}
		}
		return set, true
	})
}

func childMatching(n *config.Node, p *pattern.Pattern) *config.Node {
	if at := slices.IndexFunc(n.Children, func(child *config.Node) bool { return p.MatchString(child.Text) }); at >= 0 {
		return n.Children[at]
	}
	return nil
}

// followPath returns the line that the arguments lead to, one level each, or nil.
func followPath(L *glua.LState, n *config.Node) *config.Node {
	for arg := 2; arg <= max(2, L.GetTop()); arg++ {
		if p := checkLinePattern(L, arg); n != nil {
			n = childMatching(n, p)
		}
	}
	return n
}

func treeSection(L *glua.LState) int {
	n := self[treeNode](L)
	return vm.Return(L, n.of.object(followPath(L, n.Node)))
}

func treeHas(L *glua.LState) int {
	return vm.Return(L, glua.LBool(followPath(L, self[treeNode](L).Node) != nil))
}

func treeSections(L *glua.LState) int {
	n := self[treeNode](L)
	if L.Get(2) == glua.LNil {
		return returnMatches(L, n.Children, (*config.Node).IsSection)
	}
	p := checkLinePattern(L, 2)
	return returnMatches(L, n.Children, func(line *config.Node) bool { return p.MatchString(line.Text) })
}

func treeFind(L *glua.LState) int {
	n, p := self[treeNode](L), checkLinePattern(L, 2)
	return returnMatches(L, slices.Collect(n.All()), func(line *config.Node) bool { return p.MatchString(line.Text) })
}

// returnMatches returns the lines that match, and have and lack the children that the options name.
func returnMatches(L *glua.LState, lines []*config.Node, matches func(*config.Node) bool) int {
	given := checkOptions(L, 3, "has", "lacks")
	has, lacks := given.linePatterns("has"), given.linePatterns("lacks")
	return vm.Return(L, self[treeNode](L).of.list(slices.DeleteFunc(slices.Clone(lines), func(line *config.Node) bool {
		return !matches(line) ||
			slices.ContainsFunc(has, func(p *pattern.Pattern) bool { return childMatching(line, p) == nil }) ||
			slices.ContainsFunc(lacks, func(p *pattern.Pattern) bool { return childMatching(line, p) != nil })
	})))
}
