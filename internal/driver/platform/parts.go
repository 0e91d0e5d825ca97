package platform

import (
	"errors"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
)

func asPart(value lua.LValue) (part driver.Part, err error) {
	err = group("", []field{
		{"each", replace(&part.Each, asPattern)},
		{"enter", replace(&part.Enter, asCommand)},
		{"command", replace(&part.Command, asCommand)},
		{"starts", replace(&part.Starts, asPattern)},
		{"ends", replace(&part.Ends, asPattern)},
		{"optional", replace(&part.Optional, asSwitch)},
	}).read(value)
	switch hasMarker := part.Starts != nil || part.Ends != nil; {
	case err != nil:
	case part.Enter == "" && part.Command == "":
		err = errors.New("give command, enter or both")
	case part.Command != "" && !hasMarker:
		err = errors.New("command needs starts or ends, to show that its output is whole")
	case part.Command == "" && hasMarker:
		err = errors.New("starts and ends need a command")
	case strings.Contains(part.Enter+part.Command, "{name}") != (part.Each != nil):
		err = errors.New("each and {name} need one another")
	case part.Each != nil && !strings.Contains(part.Each.String(), "<name>"):
		err = errors.New("each needs a group (?P<name>…)")
	}
	return part, err
}

func asWarning(value lua.LValue) (driver.Warning, error) {
	pair, err := answerWith(value, asPattern)
	return driver.Warning{Line: pair.Question, Text: pair.Reply}, err
}

// asSecret reads a pattern, or one that holds only within the sections that another matches.
func asSecret(value lua.LValue) (*pattern.Pattern, error) {
	if value.Type() != lua.LTTable {
		return asPattern(value)
	}
	var within, find *pattern.Pattern
	if err := group("", []field{{"within", replace(&within, asPattern)}, {"find", replace(&find, asPattern)}}).read(value); err != nil {
		return nil, err
	}
	if within == nil || find == nil {
		return nil, errors.New("needs both within and find")
	}
	return find.Within(within), nil
}
