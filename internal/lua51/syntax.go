package lua51

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"
)

// syntaxError words an error of the parser, which knows little but where it stopped.
func syntaxError(name string, source []byte, err error) error {
	bad, ok := errors.AsType[*parse.Error](err)
	if !ok {
		return fmt.Errorf("%s: %w", name, err)
	}
	problem := strings.ToLower(bad.Message)
	if bad.Pos.Line == parse.EOF {
		last := bytes.Count(bytes.TrimRight(source, whitespace), []byte("\n")) + 1
		if problem += " at the end of the file"; strings.HasPrefix(problem, "syntax") {
			problem += unclosed(source)
		}
		return fmt.Errorf("%s:%d: %s", name, last, problem)
	}
	line := bad.Pos.Line
	if bad.Pos.Column == 0 { // the scanner has read the line break already
		line = max(1, line-1)
	}
	if problem += fmt.Sprintf(" near %.40q", bad.Token); bad.Token == "!" {
		problem += `; Lua writes "~=" and "not"`
	}
	return fmt.Errorf("%s:%d: %s", name, line, problem)
}

func tokens(source []byte) iter.Seq[ast.Token] {
	return func(yield func(ast.Token) bool) {
		scanner := parse.NewScanner(bytes.NewReader(source), "")
		for {
			token, err := scanner.Scan(&parse.Lexer{})
			if err != nil || token.Type == parse.EOF || !yield(token) {
				return
			}
		}
	}
}

// unclosed names the last block or bracket that source leaves open, if any.
func unclosed(source []byte) string {
	var open []ast.Token
	for token := range tokens(source) {
		switch token.Type {
		case parse.TIf, parse.TDo, parse.TFunction, parse.TRepeat, '(', '[', '{':
			open = append(open, token)
		case parse.TEnd, parse.TUntil, ')', ']', '}':
			open = open[:max(0, len(open)-1)]
		}
	}
	if len(open) == 0 {
		return ""
	}
	last := open[len(open)-1]
	return fmt.Sprintf("; the %q on line %d is not closed", last.Str, last.Pos.Line)
}

// checkEscapes refuses an escape such as "\377", of which the scanner would
// silently make another byte. To tell those in strings from those in comments
// and long brackets, it scans a copy in which they spell a marker.
func checkEscapes(name string, source []byte) error {
	const spelling, marker = `\255\000\254\001\253`, "\xff\x00\xfe\x01\xfd"
	var marked []byte
	copied := 0
	for at := 0; at+3 < len(source); at++ {
		if source[at] != '\\' {
			continue
		}
		if digits := source[at+1 : at+4]; len(bytes.Trim(digits, "0123456789")) == 0 && string(digits) > "255" {
			marked, copied = append(append(marked, source[copied:at]...), spelling...), at+1
		}
		at++
	}
	if marked == nil {
		return nil
	}
	for token := range tokens(append(marked, source[copied:]...)) {
		if _, digits, found := strings.Cut(token.Str, marker); found {
			return fmt.Errorf(`%s:%d: the escape \%.3s is too large; Lua's are decimal, up to \255`, name, token.Pos.Line, digits)
		}
	}
	return nil
}
