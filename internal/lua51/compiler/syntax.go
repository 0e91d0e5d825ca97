package compiler

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// syntaxError rewrites an error of the parser, which reports little more than a position.
func syntaxError(name string, source []byte, err error) error {
	bad, ok := errors.AsType[*parse.Error](err)
	if !ok {
		return fmt.Errorf("%s: %w", name, err)
	}
	problem := strings.ToLower(bad.Message)
	if bad.Pos.Line == parse.EOF {
		last := bytes.Count(bytes.TrimRight(source, vm.Whitespace), []byte("\n")) + 1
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
	} else if len(bad.Token) == 1 && bad.Token[0] >= utf8.RuneSelf {
		problem += "; only ASCII may stand outside strings and comments: look for a curly quote or a no-break space"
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

// nesting returns +1 for a token that opens a block or a bracket, and -1 for one that closes it.
func nesting(token ast.Token) int {
	switch token.Type {
	case parse.TIf, parse.TDo, parse.TFunction, parse.TRepeat, '(', '[', '{':
		return +1
	case parse.TEnd, parse.TUntil, ')', ']', '}':
		return -1
	}
	return 0
}

// checkNesting refuses deep nesting ahead of the parser, which has no limit and
// takes most of a kilobyte for each level. A small source is not scanned.
func checkNesting(name string, source []byte) error {
	const small = 64 << 10
	if len(source) <= small {
		return nil
	}
	depth := 0
	for token := range tokens(source) {
		if depth += nesting(token); depth > maxSyntaxDepth {
			return fmt.Errorf("%s:%d: chunk has too many syntax levels", name, token.Pos.Line)
		}
	}
	return nil
}

// unclosed names the last block or bracket that source leaves open, if any.
func unclosed(source []byte) string {
	var open []ast.Token
	for token := range tokens(source) {
		switch nesting(token) {
		case +1:
			open = append(open, token)
		case -1:
			open = open[:max(0, len(open)-1)]
		}
	}
	if len(open) == 0 {
		return ""
	}
	last := open[len(open)-1]
	return fmt.Sprintf("; the %q on line %d is not closed", last.Str, last.Pos.Line)
}

// checkEscapes refuses an escape such as "\377", which the scanner would silently
// turn into another byte. Only escapes in quoted strings count. To find those, it
// scans a copy in which each one decodes to a marker.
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
