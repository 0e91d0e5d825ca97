// Package textfsm turns a command's output into rows with TextFSM templates, and
// finds the templates for a command in an index file, such as that of ntc-templates.
//
// The rows are those that netmiko gives: what Python's textfsm finds, under
// lower-case names.
package textfsm

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/text/suggest"
)

// A Template is a compiled template. It is safe for concurrent use.
type Template struct {
	name   string
	values []value
	states map[string]*state
}

// A value is one column.
type value struct {
	name, source                          string
	filldown, fillup, key, list, required bool
	// requiredAsText is set by "Required,List", which asks that the last item is not
	// empty. "List,Required" asks only that there is an item.
	requiredAsText bool
	parts          *expression // for a List whose expression names groups of its own
}

type state struct {
	name  string
	rules []*rule
}

// Compile compiles a template. Errors start with name and the line.
func Compile(name, source string) (*Template, error) {
	t := &Template{name: name, states: map[string]*state{}}
	var current *state
	number, inValues := 0, true
	for line := range lines(source) {
		number++
		var err error
		switch line = strings.TrimRightFunc(line, unicode.IsSpace); {
		case strings.HasPrefix(strings.TrimSpace(line), "#"):
		case line == "":
			inValues, current = inValues && len(t.values) == 0, nil
		case inValues && strings.HasPrefix(line, "Value "):
			err = t.addValue(line)
		case inValues && len(t.values) > 0:
			err = errors.New("a blank line must follow the last Value")
		case current == nil:
			inValues = false
			current, err = t.addState(line)
		default:
			err = t.addRule(current, line, number)
		}
		if err != nil {
			return nil, t.errorAt(number, err)
		}
	}
	if err := t.linkStates(); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Template) errorAt(line int, err error) error {
	return fmt.Errorf("%s:%d: %w", t.name, line, err)
}

// addValue reads "Value [OPTION,…] NAME (EXPRESSION)".
func (t *Template) addValue(line string) error {
	head, source, _ := strings.Cut(line, " (")
	words := strings.Fields(head)[1:]
	if len(words) == 0 || len(words) > 2 || !strings.HasSuffix(source, ")") {
		return errors.New(`write a value as in: Value Required PORT (\S+)`)
	}
	v := value{name: words[len(words)-1], source: "(" + source}
	if !isName(v.name) {
		return fmt.Errorf("%q cannot be the name of a value", v.name)
	}
	if slices.ContainsFunc(t.values, func(other value) bool { return strings.EqualFold(other.name, v.name) }) {
		return fmt.Errorf("the value %s is declared twice", v.name)
	}
	if len(words) == 2 {
		if err := v.setOptions(words[0]); err != nil {
			return err
		}
	}
	whole, err := compileExpression(v.source)
	if err == nil && v.list && len(whole.groups) > 0 {
		v.parts = whole
	}
	t.values = append(t.values, v)
	return err
}

func (v *value) setOptions(options string) error {
	names := []string{"Filldown", "Fillup", "Key", "List", "Required"}
	flags := []*bool{&v.filldown, &v.fillup, &v.key, &v.list, &v.required}
	for option := range strings.SplitSeq(options, ",") {
		at := slices.Index(names, option)
		if at < 0 {
			return suggest.Unknown("option", option, names)
		}
		if *flags[at] {
			return fmt.Errorf("the option %s is given twice", option)
		}
		*flags[at] = true
		v.requiredAsText = v.requiredAsText || v.required && !v.list
	}
	return nil
}

func (t *Template) valueNamed(name string) int {
	return slices.IndexFunc(t.values, func(v value) bool { return v.name == name })
}

func (t *Template) addState(name string) (*state, error) {
	switch {
	case strings.HasPrefix(strings.TrimSpace(name), "^"):
		return nil, errors.New("this rule is in no state; a blank line ends a state")
	case !isName(name) || isLineAction(name) || isRecordAction(name):
		return nil, fmt.Errorf("%.60q cannot be the name of a state", name)
	case t.states[name] != nil:
		return nil, fmt.Errorf("the state %s is declared twice", name)
	}
	t.states[name] = &state{name: name}
	return t.states[name], nil
}

// linkStates points each rule at the state that it leads to.
func (t *Template) linkStates() error {
	if t.states["Start"] == nil {
		return fmt.Errorf("%s: there is no state named Start", t.name)
	}
	for _, s := range t.states {
		for _, r := range s.rules {
			if r.next = t.states[r.nextName]; r.next == nil && r.nextName != "" && !endsParsing(r.nextName) {
				return t.errorAt(r.line, fmt.Errorf("there is no state named %s", r.nextName))
			}
		}
	}
	return nil
}

func endsParsing(state string) bool { return state == "End" || state == "EOF" }

func isName(text string) bool { return text != "" && !strings.ContainsFunc(text, endsName) }

func endsName(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
