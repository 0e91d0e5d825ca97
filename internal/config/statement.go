package config

import (
	"fmt"
	"slices"
	"strings"
)

// shownCtrlC is how a configuration shows the delimiter Ctrl-C. Typed as it is
// shown, ^ alone would be the delimiter, and the text would gain a C.
const shownCtrlC = "^C"

// A Statement is one command of a change, with the lines that it runs on to.
type Statement struct {
	Number int      // of its first line, from 1
	Lines  []string // as they are to be typed
	// Block is set if the lines after the first are text, and not the rest of the command.
	Block *Block
	// Opens says that the statements after it are inside it, as with "interface".
	Opens bool
}

// Command returns the first line.
func (s Statement) Command() string { return s.Lines[0] }

// LastNumber returns the number of the last line.
func (s Statement) LastNumber() int { return s.Number + len(s.Lines) - 1 }

// Statements checks the lines of a change, and groups them. The first line has
// the given number. An error names the line, and wraps a *Flaw.
func (s *Syntax) Statements(lines []string, number int) ([]Statement, error) {
	if err := checkOnePart(lines, number); err != nil {
		return nil, err
	}
	var statements []Statement
	for i, indent := 0, 0; i < len(lines); {
		statement, err := s.statement(lines[i:])
		for _, text := range statement.Lines {
			if err == nil {
				err = CheckLine(text)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number+i, err)
		}
		if statement.Number = number + i; !IsBlank(statement.Command()) {
			if len(statements) > 0 && indentOf(lines[i]) > indent {
				statements[len(statements)-1].Opens = true
			}
			statements, indent = append(statements, statement), indentOf(lines[i])
		}
		i += len(statement.Lines)
	}
	return statements, nil
}

// CheckLine refuses text that a device would take for more than one line, or for keys.
func CheckLine(text string) error {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f }) {
		return &Flaw{Reason: "a command is one line of text, but this holds a line break or control character", Text: text}
	}
	return nil
}

// statement returns the statement that lines begin with.
func (s *Syntax) statement(lines []string) (Statement, error) {
	first := strings.TrimLeft(lines[0], " \t")
	o, opens := s.opening(first)
	switch {
	case opens && o.delimiter != "":
		return o.delimited(first, lines[1:])
	case opens:
		last := slices.IndexFunc(lines, func(line string) bool { return strings.TrimSpace(line) == o.terminator })
		if last < 1 {
			return Statement{}, &Flaw{Reason: fmt.Sprintf("its text is never closed by %q", o.terminator)}
		}
		return Statement{Lines: slices.Concat([]string{first}, lines[1:last], []string{o.terminator}), Block: o.block}, nil
	case !s.Unfinished.MatchString(first):
		return Statement{Lines: []string{strings.TrimRight(first, " \t")}}, nil
	}
	// In a command that runs on, as in an open quotation, the spaces are part of it.
	text := []byte(first)
	for i, next := range lines[1:] {
		if text = append(append(text, '\n'), next...); !s.Unfinished.Match(text) {
			return Statement{Lines: slices.Concat([]string{first}, lines[1:i+2])}, nil
		}
	}
	return Statement{}, &Flaw{Reason: "the command runs on, and no later line finishes it", Text: first}
}

// delimited returns the block that first opens, whose text ends at a delimiter.
func (o opening) delimited(first string, later []string) (Statement, error) {
	command, delimiter := first[:o.textStart-len(o.delimiter)], o.delimiter
	rest, closed := through(first[o.textStart:], later, delimiter)
	if !closed && delimiter == shownCtrlC { // as in ^Caution^
		delimiter = "^"
		rest, closed = through("C"+first[o.textStart:], later, delimiter)
	}
	if !closed {
		return Statement{}, &Flaw{Reason: fmt.Sprintf("the banner is never closed by %q", o.delimiter)}
	}
	text, after, _ := strings.Cut(rest, delimiter)
	if strings.TrimSpace(after) != "" {
		return Statement{}, &Flaw{Reason: fmt.Sprintf("the delimiter %q stands inside the banner, so the device would drop this", delimiter), Text: after}
	}
	if delimiter == shownCtrlC || delimiter == "\x03" {
		const spare = "^#%~@|&$*+="
		unused := strings.IndexFunc(spare, func(r rune) bool { return !strings.ContainsRune(text, r) })
		if unused < 0 {
			return Statement{}, &Flaw{Reason: "the banner holds every sign that could delimit it", Text: spare}
		}
		delimiter = spare[unused : unused+1]
	}
	statement := Statement{Lines: strings.Split(command+delimiter+text+delimiter, "\n")}
	if len(statement.Lines) > 1 {
		statement.Block = o.block
	}
	return statement, nil
}

// through joins start and the later lines, up to the first that holds delimiter.
func through(start string, later []string, delimiter string) (text string, found bool) {
	if strings.Contains(start, delimiter) {
		return start, true
	}
	last := slices.IndexFunc(later, func(line string) bool { return strings.Contains(line, delimiter) })
	return start + "\n" + strings.Join(later[:last+1], "\n"), last >= 0
}
