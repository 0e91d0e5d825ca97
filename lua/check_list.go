package lua

import (
	"fmt"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/printable"
)

// maxOffenders is how many a failed check lists.
const maxOffenders = 1000

// checkItems returns argument 1: a list, or one section, as tree:section gives it.
func checkItems(L *glua.LState) (items []glua.LValue) {
	if _, isNode := objectOf[treeNode](L.Get(1)); isNode {
		return []glua.LValue{L.Get(1)}
	}
	for _, item := range vm.Pairs(vm.CheckTable(L, 1)) {
		items = append(items, item)
	}
	return items
}

// describeItem shows a line of a configuration with its place.
func describeItem(L *glua.LState, item glua.LValue) string {
	node, isNode := objectOf[treeNode](item)
	if !isNode {
		return inspect(L, item)
	}
	if node.Parent == nil {
		return "the configuration"
	}
	var path []string
	for _, text := range node.Path() {
		path = append(path, runOf(L).secrets.Mask(node.of.platform.Syntax.Redact(text)))
	}
	return fmt.Sprintf("line %d: %s", node.Line, strings.Join(path, " > "))
}

// failIfAny raises a failure that lists the offenders under a heading, if there are any.
func failIfAny(L *glua.LState, offenders []string, format string, args ...any) int {
	if len(offenders) == 0 {
		return 0
	}
	var list strings.Builder
	for _, offender := range offenders[:min(len(offenders), maxOffenders)] {
		fmt.Fprintf(&list, "\n    %.*s", maxShownBytes, printable.Line(offender))
	}
	if len(offenders) > maxOffenders {
		fmt.Fprintf(&list, "\n    ... (%d more)", len(offenders)-maxOffenders)
	}
	vm.Raise(L, fmt.Errorf("%s:%s", fmt.Sprintf(format, args...), list.String()))
	return 0
}

// checkChildren is check.all_have and check.none_have.
func checkChildren(want bool) glua.LGFunction {
	return func(L *glua.LState) int {
		sections, line, what := checkItems(L), checkLinePattern(L, 2), vm.Opt(L, 3, vm.CheckString, "sections")
		var offenders []string
		for _, section := range sections {
			node, isNode := objectOf[treeNode](section)
			if !isNode {
				vm.ArgError(L, 1, "must be sections of a tree, such as those of tree:sections")
			}
			switch child := childMatching(node.Node, line); {
			case want && child == nil:
				offenders = append(offenders, describeItem(L, section))
			case !want && child != nil:
				offenders = append(offenders, describeItem(L, node.of.object(child)))
			}
		}
		verb, shown := "have", "/"+line.String()+"/"
		if want {
			verb = "lack"
		}
		if L.Get(2).Type() == glua.LTString {
			shown = inspect(L, L.Get(2))
		}
		return failIfAny(L, offenders, "%d of %d %s %s %s", len(offenders), len(sections), what, verb, shown)
	}
}

func checkEach(L *glua.LState) int {
	items, body, what := checkItems(L), vm.CheckFunction(L, 2), vm.Opt(L, 3, vm.CheckString, "items")
	var offenders []string
	for _, item := range items {
		var returned glua.LValue
		if err := vm.Protect(L, func(L *glua.LState) { returned = vm.Call(L, body, item) }); err != nil {
			reason, _, _ := strings.Cut(err.Error(), "\n")
			offenders = append(offenders, describeItem(L, item)+": "+reason)
		} else if returned == glua.LFalse {
			offenders = append(offenders, describeItem(L, item))
		}
	}
	return failIfAny(L, offenders, "%d of %d %s fail", len(offenders), len(items), what)
}

func checkNone(L *glua.LState) int {
	items, what := checkItems(L), vm.Opt(L, 2, vm.CheckString, "items")
	var offenders []string
	for _, item := range items {
		offenders = append(offenders, describeItem(L, item))
	}
	return failIfAny(L, offenders, "wanted no %s, got %d", what, len(offenders))
}
