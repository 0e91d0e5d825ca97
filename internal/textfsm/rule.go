package textfsm

import (
	"errors"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/text/suggest"
)

// A rule is "^EXPRESSION -> LINEACTION.RECORDACTION STATE".
type rule struct {
	*expression
	line    int
	targets []int // for each named group, the value that it sets, or -1

	lineAction, recordAction string // either may be empty
	message                  string // of the line action Error
	nextName                 string
	next                     *state
}

func isLineAction(word string) bool { return word == "Next" || word == "Continue" || word == "Error" }

func isRecordAction(word string) bool {
	return word == "NoRecord" || word == "Record" || word == "Clear" || word == "Clearall"
}

func (t *Template) addRule(s *state, line string, number int) error {
	text := strings.TrimLeft(line, " \t")
	if text == line || !strings.HasPrefix(text, "^") {
		return errors.New("a rule must be indented, and start with ^")
	}
	if endsParsing(s.name) {
		return fmt.Errorf("the state %s can have no rules", s.name)
	}
	r := &rule{line: number}
	if arrow := max(strings.LastIndex(text, " ->"), strings.LastIndex(text, "\t->")); arrow >= 0 {
		if err := r.readActions(text[arrow+len(" ->"):]); err != nil {
			return err
		}
		text = text[:arrow]
	}
	source, err := t.substitute(text)
	if err != nil {
		return err
	}
	if r.expression, err = compileExpression(source); err != nil {
		return err
	}
	for _, g := range r.groups {
		r.targets = append(r.targets, t.valueNamed(g.name))
	}
	s.rules = append(s.rules, r)
	return nil
}

func (r *rule) readActions(text string) error {
	words := strings.Fields(text)
	if len(words) == 0 {
		return nil
	}
	switch first, second, dotted := strings.Cut(words[0], "."); {
	case isLineAction(first) && (!dotted || isRecordAction(second)):
		r.lineAction, r.recordAction, words = first, second, words[1:]
	case isRecordAction(words[0]):
		r.recordAction, words = words[0], words[1:]
	}
	switch rest := strings.Join(words, " "); {
	case r.lineAction == "Error":
		r.message = strings.Trim(rest, `"`)
	case rest == "":
	case !isName(rest):
		return fmt.Errorf("%.60q is no action; write as in: -> Next.Record Start", strings.TrimSpace(text))
	case r.lineAction == "Continue":
		return errors.New("a rule with Continue cannot change the state")
	default:
		r.nextName = rest
	}
	return nil
}

// substitute replaces ${NAME} and $NAME with the value's expression, and $$ with $.
func (t *Template) substitute(text string) (string, error) {
	var source strings.Builder
	for {
		before, after, found := strings.Cut(text, "$")
		if source.WriteString(before); !found {
			return source.String(), nil
		}
		if strings.HasPrefix(after, "$") {
			source.WriteByte('$')
			text = after[1:]
			continue
		}
		var name string
		if name, text = cutName(after); name == "" {
			return "", errors.New("$ must be followed by the name of a value; write $$ for the end of the line")
		}
		at := t.valueNamed(name)
		if at < 0 {
			return "", suggest.Unknown("value", name, t.valueNames())
		}
		source.WriteString("(?P<" + name + ">" + t.values[at].source[1:])
	}
}

// cutName splits off the NAME or {NAME} at the start of text. The name is empty if there is none.
func cutName(text string) (name, rest string) {
	if inner, braced := strings.CutPrefix(text, "{"); braced {
		if name, rest, closed := strings.Cut(inner, "}"); closed {
			return name, rest
		}
		return "", text
	}
	if end := strings.IndexFunc(text, endsName); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}

func (t *Template) valueNames() (names []string) {
	for _, v := range t.values {
		names = append(names, v.name)
	}
	return names
}
