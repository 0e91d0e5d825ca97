// Package changefile reads the lines that push sends, and fills in their
// {{column}} placeholders for each device.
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
	// maxParts bounds the lines, and the placeholders, since each takes memory for every device.
	maxParts = 1_000_000
	// maxRendered is the most bytes that cells may add to one device's change.
	maxRendered = 64 << 20
	// maxProblems is how many devices' problems are described at once.
	maxProblems = 20
)

// Change is a parsed change file.
type Change struct {
	file  files.Text
	lines []string
	holes []hole // in the order of the file
}

// A hole is a placeholder, which covers lines[line][start:end].
type hole struct {
	line, start, end int
	column           string // empty for quoted text
	text             string
	optional         bool
}

// Parse finds the placeholders: {{column}}, {{column?}} for one that may be empty
// or missing, and {{"text"}} for text that holds braces itself.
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
			if len(c.holes) == maxParts {
				return nil, file.Errorf(number+1, "more than the limit of %d placeholders", maxParts)
			}
			h, err := nextHole(line, from)
			if err != nil {
				return nil, file.Errorf(number+1, "%w", err)
			}
			h.line, from = number, h.end
			c.holes = append(c.holes, h)
		}
	}
	return c, nil
}

func nextHole(line string, from int) (hole, error) {
	h := hole{start: from + strings.Index(line[from:], "{{")}
	for strings.HasPrefix(line[h.start:], "{{{") { // a brace of the device's own comes first
		h.start++
	}
	rest := strings.TrimLeft(line[h.start+len("{{"):], " \t")
	quoted, _ := strconv.QuotedPrefix(rest)
	inside, after, closed := strings.Cut(rest[len(quoted):], "}}")
	h.end = len(line) - len(after)
	h.column, h.optional = strings.CutSuffix(strings.TrimSpace(inside), "?")
	switch {
	case !closed:
		return h, errors.New(`{{ is never closed; to send it as it is, write {{"{{"}}`)
	case (quoted == "") == (h.column == ""):
		return h, fmt.Errorf("%.80q must name one column", line[h.start:h.end])
	case quoted != "":
		h.text, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		return h, checkText(h.text)
	}
	return h, nil
}

// Check reports the devices, up to a limit, for which the change cannot be rendered.
func (c *Change) Check(devices []*inventory.Device) error {
	var problems []error
	for _, d := range devices {
		err := c.check(d)
		if err != nil && len(problems) == maxProblems {
			return errors.Join(append(problems, errors.New("more devices have problems"))...)
		}
		if err != nil {
			problems = append(problems, err)
		}
	}
	return errors.Join(problems...)
}

func (c *Change) check(d *inventory.Device) error {
	size := 0
	for _, h := range c.holes {
		value, err := h.value(d)
		if size += len(value); size > maxRendered {
			err = fmt.Errorf("the cells come to more than %d MiB", maxRendered>>20)
		}
		if err != nil {
			return c.file.Errorf(h.line+1, "for %.128s (%s): %w", d.Name, d.Place(), err)
		}
	}
	return nil
}

// Render returns the lines for a device that has passed Check, with its passwords
// masked if they are for show. A cell is only ever text: braces in it are not
// looked at. The caller must not change the result.
func (c *Change) Render(d *inventory.Device, forShow bool) []string {
	if len(c.holes) == 0 {
		return c.lines
	}
	lines := slices.Clone(c.lines)
	for holes := c.holes; len(holes) > 0; {
		var filled strings.Builder
		line, copied := holes[0].line, 0
		for ; len(holes) > 0 && holes[0].line == line; holes = holes[1:] {
			value, _ := holes[0].value(d)
			if forShow && value != "" && inventory.HoldsPassword(holes[0].column) {
				value = secret.Mask
			}
			filled.WriteString(c.lines[line][copied:holes[0].start])
			filled.WriteString(value)
			copied = holes[0].end
		}
		lines[line] = filled.String() + c.lines[line][copied:]
	}
	return lines
}

func (h hole) value(d *inventory.Device) (string, error) {
	if h.column == "" {
		return h.text, nil
	}
	value, found := d.Var(h.column)
	switch {
	case value == "" && h.optional:
		return "", nil
	case !found:
		return "", suggest.Unknown("column", h.column, slices.Sorted(maps.Keys(d.Vars())))
	case value == "": // "no vlan {{old}}" must not become "no vlan"
		return "", fmt.Errorf("the column %.128q is empty; if it may be, write {{%.128s?}}", h.column, h.column)
	}
	if err := checkText(value); err != nil {
		return "", fmt.Errorf("the column %.128q: %w", h.column, err)
	}
	return value, nil
}

// checkText refuses what a device would take for a key, or for more than one line.
func checkText(text string) error {
	for _, r := range text {
		if unicode.IsControl(r) || r == '\u2028' || r == '\u2029' {
			return fmt.Errorf("it holds a line break or a control character (%+q)", r)
		}
	}
	return nil
}
