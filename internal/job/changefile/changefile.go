// Package changefile makes each device's lines for push and apply: from a file whose
// {{column}} placeholders it fills in, or from a script.
package changefile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/suggest"
)

const (
	// maxParts limits the number of lines and of placeholders, since each uses memory for
	// every device.
	maxParts = 1_000_000
	// maxRendered is the most bytes that cells may add to one device's change.
	maxRendered = 64 << 20
	// maxProblems is how many devices' problems are described at once.
	maxProblems = 20
)

// Change is a parsed change file.
type Change struct {
	file         files.Text
	lines        []string
	placeholders []placeholder // in the order of the file
	getenv       func(name string) string
}

// A placeholder is one {{...}}, at lines[line][start:end].
type placeholder struct {
	line, start, end int
	column           string // empty for quoted text
	text             string
	optional         bool
}

// Parse finds the placeholders: {{column}}, {{column?}} for one that may be empty
// or missing, {{env.NAME}}, and {{"text"}} for text that holds braces itself.
func Parse(file files.Text) (*Change, error) {
	if strings.Count(strings.TrimSuffix(file.Text, "\n"), "\n") >= maxParts {
		return nil, fmt.Errorf("%s has more than the limit of %d lines", file.Name, maxParts)
	}
	c := &Change{file: file, lines: strings.Split(file.Text, "\n")}
	for len(c.lines) > 0 && strings.TrimSpace(c.lines[len(c.lines)-1]) == "" {
		c.lines = c.lines[:len(c.lines)-1]
	}
	if len(c.lines) == 0 {
		return nil, fmt.Errorf("%s holds no lines", file.Name)
	}
	for number, line := range c.lines {
		for from := 0; strings.Contains(line[from:], "{{"); {
			if len(c.placeholders) == maxParts {
				return nil, file.Errorf(number+1, "more than the limit of %d placeholders", maxParts)
			}
			p, err := nextPlaceholder(line, from)
			if err != nil {
				return nil, file.Errorf(number+1, "%w", err)
			}
			p.line, from = number, p.end
			c.placeholders = append(c.placeholders, p)
		}
	}
	return c, nil
}

// ParseText is Parse for one line that is in no file, such as a command.
func ParseText(name, text string, getenv func(string) string) (*Change, error) {
	c, err := Parse(files.Text{Name: name, Text: text})
	if err == nil {
		c.getenv = getenv
	}
	return c, err
}

func nextPlaceholder(line string, from int) (placeholder, error) {
	p := placeholder{start: from + strings.Index(line[from:], "{{")}
	for strings.HasPrefix(line[p.start:], "{{{") { // in {{{name}}, the first brace is plain text
		p.start++
	}
	rest := strings.TrimLeft(line[p.start+len("{{"):], " \t")
	quoted, _ := strconv.QuotedPrefix(rest)
	inside, after, closed := strings.Cut(rest[len(quoted):], "}}")
	p.end = len(line) - len(after)
	p.column, p.optional = strings.CutSuffix(strings.TrimSpace(inside), "?")
	switch {
	case !closed:
		return p, errors.New(`{{ is never closed; to send it as it is, write {{"{{"}}`)
	case (quoted == "") == (p.column == ""):
		return p, fmt.Errorf("%.80q must name one column", line[p.start:p.end])
	case quoted != "":
		p.text, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		return p, checkText(p.text)
	}
	return p, nil
}

// check reports why the change cannot be rendered for a device.
func (c *Change) check(d *inventory.Device) error {
	size := 0
	for _, p := range c.placeholders {
		value, err := c.value(p, d)
		if size += len(value); size > maxRendered {
			err = fmt.Errorf("the cells come to more than %d MiB", maxRendered>>20)
		}
		if err != nil {
			return c.file.Errorf(p.line+1, "for %.128s (%s): %w", d.Name, d.Place(), err)
		}
	}
	return nil
}

// Render returns the lines for a device that has passed Check. With maskPasswords,
// passwords are masked. Braces inside a cell are not expanded. The caller must not change
// the result.
func (c *Change) Render(d *inventory.Device, maskPasswords bool) []string {
	return c.render(d, func(p placeholder, value string) string {
		if maskPasswords && value != "" && p.isSecret(d) {
			return secret.Mask
		}
		return value
	})
}

// render fills in each placeholder with what show makes of its value.
func (c *Change) render(d *inventory.Device, show func(p placeholder, value string) string) []string {
	return c.fill(func(p placeholder) string {
		value, _ := c.value(p, d)
		return show(p, value)
	})
}

func (c *Change) fill(value func(placeholder) string) []string {
	if len(c.placeholders) == 0 {
		return c.lines
	}
	lines := slices.Clone(c.lines)
	for placeholders := c.placeholders; len(placeholders) > 0; {
		var filled strings.Builder
		line, copied := placeholders[0].line, 0
		for ; len(placeholders) > 0 && placeholders[0].line == line; placeholders = placeholders[1:] {
			filled.WriteString(c.lines[line][copied:placeholders[0].start])
			filled.WriteString(value(placeholders[0]))
			copied = placeholders[0].end
		}
		lines[line] = filled.String() + c.lines[line][copied:]
	}
	return lines
}

// variable returns the name in {{env.NAME}}, unless the device has such a column.
func (p placeholder) variable(d *inventory.Device) (name string, ok bool) {
	if name, ok = strings.CutPrefix(p.column, "env."); ok {
		_, isColumn := d.Var(p.column)
		ok = !isColumn
	}
	return name, ok
}

func (c *Change) value(p placeholder, d *inventory.Device) (string, error) {
	if p.column == "" {
		return p.text, nil
	}
	kind, name := "column", p.column
	value, found := d.Var(name)
	if variable, ok := p.variable(d); ok && c.getenv != nil {
		kind, name, value, found = "environment variable", variable, c.getenv(variable), true
	}
	switch {
	case value == "" && p.optional:
		return "", nil
	case !found:
		return "", suggest.Unknown(kind, name, slices.Sorted(maps.Keys(d.Vars())))
	case value == "": // "no vlan {{old}}" must not become "no vlan"
		return "", fmt.Errorf("the %s %.128q is empty; if it may be, write {{%.128s?}}", kind, name, p.column)
	}
	if err := checkText(value); err != nil {
		return "", fmt.Errorf("the %s %.128q: %w", kind, name, err)
	}
	return value, nil
}

// checkText rejects control characters and line breaks, which a device would treat as
// keys.
func checkText(text string) error {
	for _, r := range text {
		if unicode.IsControl(r) || r == '\u2028' || r == '\u2029' {
			return fmt.Errorf("it holds a line break or a control character (%+q)", r)
		}
	}
	return nil
}
