package textfsm

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"sync"
	"time"

	"github.com/dlclark/regexp2/v2"

	"github.com/teltool/teltool/internal/fault"
)

// maxMatchTime bounds one match by the engine that may backtrack without end.
const maxMatchTime = time.Second

// An expression matches at the start of a line, as Python's re.match does.
//
// A quickMatch settles nearly every line, and RE2 the rest, in linear time. Neither has lookaround
// or back references, and their \w, \d and \s know only ASCII: regexp2 takes those cases.
type expression struct {
	groups []group
	quick  step // nil if RE2 refuses the expression
	spans  int  // how many a quick match fills
	re2    func() (*regexp.Regexp, error)
	full   func() (*regexp2.Regexp, error)
}

func compileExpression(source string) (*expression, error) {
	translated, groups, err := translate(source)
	if err != nil {
		return nil, fmt.Errorf("bad regular expression: %w", err)
	}
	anchored := `^(?:` + translated + `)`
	e := &expression{groups: groups}
	e.re2 = sync.OnceValues(func() (*regexp.Regexp, error) { return regexp.Compile(anchored) })
	e.full = sync.OnceValues(func() (*regexp2.Regexp, error) {
		re, err := regexp2.Compile(anchored)
		if err == nil {
			re.MatchTimeout = maxMatchTime
		}
		return re, err
	})
	if tree, err := syntax.Parse(translated, syntax.Perl); err == nil {
		e.quick, e.spans = compileQuick(tree), 2*(tree.MaxCap()+1)
	} else if _, err := regexp2.Compile(translated); err != nil {
		return nil, fmt.Errorf("bad regular expression: %w", err)
	}
	return e, nil
}

// A subject is a line to match, and the memory for doing so.
type subject struct {
	quickMatch
	plain bool // the line has only printable ASCII and tabs
}

func (s *subject) set(line string) *subject {
	s.line, s.plain = line, true
	for i := 0; i < len(line) && s.plain; i++ {
		s.plain = ' ' <= line[i] && line[i] <= '~' || line[i] == '\t'
	}
	return s
}

// match returns the start and end of every group, by number, or nil if the line does not match.
// A group that took no part starts at -1. The result is valid until s is matched again.
func (e *expression) match(s *subject) ([]int, error) {
	if e.quick == nil || !s.plain {
		return e.matchFully(s.line)
	}
	s.spans, s.retries = s.spans[:0], 0
	for range e.spans {
		s.spans = append(s.spans, -1)
	}
	if e.quick(&s.quickMatch, 0) {
		return s.spans, nil
	}
	if !s.gaveUp() {
		return nil, nil
	}
	re, err := e.re2()
	if err != nil {
		return nil, err
	}
	return re.FindStringSubmatchIndex(s.line), nil
}

func (e *expression) matchFully(line string) (spans []int, err error) {
	re, err := e.full()
	if err != nil {
		return nil, err
	}
	match, err := re.FindStringMatch(line)
	if err != nil { // which holds the whole line
		return nil, fault.Errorf(fault.Limit, "the expression backtracks too much: it may take %v a line", maxMatchTime)
	}
	if match == nil {
		return nil, nil
	}
	for _, g := range match.Groups() {
		start, length := -1, 0
		if len(g.Captures) > 0 {
			start, length = g.ByteRange()
		}
		spans = append(spans, start, start+length)
	}
	return spans, nil
}

// in returns the text of the group in a line that was matched.
func (g group) in(line string, spans []int) (text string, matched bool) {
	if at := 2 * g.number; at < len(spans) && spans[at] >= 0 {
		return line[spans[at]:spans[at+1]], true
	}
	return "", false
}
