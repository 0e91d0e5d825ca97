package platform

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/suggest"
)

// A field is one key of a table. In every field, false takes away what was inherited.
type field struct {
	name string
	read func(lua.LValue) error
}

type converter[T any] func(lua.LValue) (T, error)

func readFields(table *lua.LTable, fields []field) error {
	for key, value := range vm.Pairs(table) {
		at := slices.IndexFunc(fields, func(f field) bool { return f.name == key.String() })
		if at < 0 {
			names := make([]string, len(fields))
			for i, f := range fields {
				names[i] = f.name
			}
			return suggest.Unknown("field", key.String(), names)
		}
		if err := fields[at].read(value); err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return nil
}

// group reads a table whose fields are merged with the inherited ones.
func group(name string, fields []field) field {
	return field{name, func(value lua.LValue) (err error) {
		if table, ok := value.(*lua.LTable); ok {
			return readFields(table, fields)
		}
		if value != lua.LFalse {
			return mistyped(value, "a table")
		}
		for _, f := range fields {
			err = errors.Join(err, f.read(lua.LFalse))
		}
		return err
	}}
}

func replace[T any](into *T, convert converter[T]) func(lua.LValue) error {
	return func(value lua.LValue) (err error) {
		var read T
		if value != lua.LFalse {
			read, err = convert(value)
		}
		*into = read
		return err
	}
}

// add reads a list that goes before the inherited one.
func add[List ~[]T, T any](into *List, convert converter[T]) func(lua.LValue) error {
	return replace(into, func(value lua.LValue) (List, error) {
		own, err := listOf(convert)(value)
		return slices.Concat(own, *into), err
	})
}

// listOf also takes a lone item for a list of one.
func listOf[T any](convert converter[T]) converter[[]T] {
	return func(value lua.LValue) ([]T, error) {
		table, ok := value.(*lua.LTable)
		if !ok {
			item, err := convert(value)
			return []T{item}, err
		}
		var list []T
		for key, value := range vm.Pairs(table) {
			if key != lua.LNumber(len(list)+1) {
				return nil, fmt.Errorf("must be a list, but has the key %s", vm.Inspect(key))
			}
			item, err := convert(value)
			if err != nil {
				return nil, fmt.Errorf("item %d: %w", len(list)+1, err)
			}
			list = append(list, item)
		}
		return list, nil
	}
}

func mistyped(value lua.LValue, wanted string) error {
	return fmt.Errorf("must be %s, not a %s", wanted, value.Type())
}

func asText(value lua.LValue) (string, error) {
	text, ok := value.(lua.LString)
	if !ok {
		return "", mistyped(value, "a string")
	}
	return string(text), nil
}

func asCommand(value lua.LValue) (string, error) {
	text, err := asText(value)
	if strings.ContainsFunc(text, unicode.IsControl) {
		return "", fmt.Errorf("%q must be one line of text", text)
	}
	return text, err
}

func asSwitch(value lua.LValue) (bool, error) {
	if value != lua.LTrue {
		return false, mistyped(value, "true or false")
	}
	return true, nil
}

func asSeconds(value lua.LValue) (time.Duration, error) {
	const day = 24 * 60 * 60
	seconds, ok := value.(lua.LNumber)
	if ok && 0 <= seconds && seconds <= day {
		return time.Duration(float64(seconds) * float64(time.Second)), nil
	}
	return 0, fmt.Errorf("must be a number of seconds from 0 to %d", day)
}

func asColumns(value lua.LValue) (int, error) {
	const least, most = 40, 65535
	if columns, ok := value.(lua.LNumber); ok && least <= columns && columns <= most {
		return int(columns), nil
	}
	return 0, fmt.Errorf("must be a number from %d to %d", least, most)
}

// oneOf reads one of some names.
func oneOf[T ~string](names ...T) converter[T] {
	return func(value lua.LValue) (T, error) {
		text, err := asText(value)
		if err != nil || slices.Contains(names, T(text)) {
			return T(text), err
		}
		known := make([]string, len(names))
		for i, name := range names {
			known[i] = string(name)
		}
		return "", suggest.Unknown("value", text, known)
	}
}

func asEcho(value lua.LValue) (dialog.Echo, error) {
	name, err := oneOf("keys", "lines", "none")(value)
	return map[string]dialog.Echo{"keys": dialog.EchoKeys, "lines": dialog.EchoLines, "none": dialog.EchoNone}[name], err
}

func asPattern(value lua.LValue) (*pattern.Pattern, error) {
	switch value := value.(type) {
	case lua.LString:
		if value == "" {
			return nil, errors.New("an empty string would match every line")
		}
		return pattern.Literal(string(value)), nil
	case *lua.LUserData:
		if p, ok := value.Value.(*pattern.Pattern); ok {
			return p, nil
		}
	}
	return nil, mistyped(value, "a string or re [[…]]")
}

// asPartOfPrompt reads a pattern that may end as the prompt does, with a space.
func asPartOfPrompt(value lua.LValue) (*pattern.Pattern, error) {
	p, err := asPattern(value)
	if err == nil && strings.HasSuffix(strings.TrimSuffix(p.String(), "$"), " ") {
		p = pattern.Lazy(`(?:` + p.Trimmed().String() + `)$|` + p.String())
	}
	return p, err
}

func asWholeLine(value lua.LValue) (*pattern.Pattern, error) {
	p, err := asPattern(value)
	if err != nil {
		return nil, err
	}
	return p.Whole(), nil
}

func asAnswer(value lua.LValue) (driver.Answer, error) { return answerWith(value, asPartOfPrompt) }

func asPager(value lua.LValue) (driver.Answer, error) { return answerWith(value, asWholeLine) }

func answerWith(value lua.LValue, asQuestion converter[*pattern.Pattern]) (answer driver.Answer, err error) {
	pair, ok := value.(*lua.LTable)
	if !ok || pair.Len() != 2 {
		return answer, errors.New("must be a pair: { what is asked, the reply }")
	}
	if answer.Question, err = asQuestion(pair.RawGetInt(1)); err == nil {
		answer.Reply, err = asText(pair.RawGetInt(2))
	}
	return answer, err
}
