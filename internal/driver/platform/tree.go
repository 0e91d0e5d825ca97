package platform

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/config"
)

func treeFields(f *config.TreeFacts) []field {
	return []field{
		{"style", replace(&f.Style, oneOf(config.Styles()...))},
		{"exit", replace(&f.Exit, asCommand)},
		{"framing", add(&f.Framing, asPattern)},
		{"separator", replace(&f.Separator, asPattern)},
		{"ignored", add(&f.Ignored, asPattern)},
		{"sections", add(&f.Sections, asPattern)},
		{"subsections", add(&f.Subsections, asPattern)},
		{"globals", add(&f.Globals, asPattern)},
		{"keywords", add(&f.Keywords, asCommand)},
		{"replaces", add(&f.Replaces, asPattern)},
		{"undo", add(&f.Undo, asRule)},
		{"defaults", add(&f.Defaults, asPattern)},
		{"lists", add(&f.Lists, asPattern)},
		{"spans", add(&f.Spans, asPattern)},
		{"range", replace(&f.Range, asCommand)},
		{"ordered", add(&f.Ordered, asPattern)},
		{"renumber", add(&f.Renumber, asRule)},
		{"whole", add(&f.Whole, asRule)},
		{"permanent", add(&f.Permanent, asPattern)},
		{"first", add(&f.First, asPattern)},
		{"last", add(&f.Last, asPattern)},
		{"moves", add(&f.Moves, asPattern)},
		{"clears", add(&f.Clears, asClearing)},
	}
}

func asRule(value lua.LValue) (rule config.Rule, err error) {
	pair, ok := value.(*lua.LTable)
	if !ok || pair.Len() != 2 {
		return rule, errors.New("must be a pair: { a line's pattern, a command }")
	}
	if rule.Line, err = asPattern(pair.RawGetInt(1)); err == nil {
		err = replace(&rule.Text, asCommand)(pair.RawGetInt(2))
	}
	return rule, err
}

func asClearing(value lua.LValue) (config.Clearing, error) {
	pair, err := listOf(asPattern)(value)
	if err != nil || len(pair) != 2 {
		return config.Clearing{}, errors.Join(err, errors.New("must be a pair: { a line's pattern, that of the lines which it removes }"))
	}
	return config.Clearing{Line: pair[0], Cleared: pair[1]}, nil
}
