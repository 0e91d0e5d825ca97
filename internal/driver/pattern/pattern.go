// Package pattern matches lines of a device's output against regular
// expressions, cheaply: an expression is compiled only when it is first needed,
// and run only on text that holds one of the literals that a match must have.
package pattern

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unsafe"
)

// A Pattern is an RE2 expression. A nil Pattern matches nothing.
type Pattern struct {
	source  string
	needles func() [][]byte
	start   *lateStart
	re      func() *regexp.Regexp
	section *Pattern // see Within
	words   [][]byte // see FirstWords
}

// Lazy returns the pattern for an expression that is known to be valid.
func Lazy(source string) *Pattern {
	return &Pattern{
		source:  source,
		needles: sync.OnceValue(func() [][]byte { return needlesOf(source) }),
		start:   &lateStart{},
		re:      sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) }),
	}
}

// Compile is regexp.Compile with a short error, and a hint for those who know Perl's expressions.
func Compile(source string) (*regexp.Regexp, error) {
	re, err := regexp.Compile(source)
	bad, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return re, err
	}
	cause := fmt.Sprintf("%s at `%.40s`", bad.Code, bad.Expr)
	if beyondRE2.Match([]byte(bad.Expr)) {
		cause = "RE2 has no look-ahead, look-behind or back-references"
	}
	return nil, fmt.Errorf("bad regular expression `%.200s`: %s", source, cause)
}

var beyondRE2 = Lazy(`^(?:\(\?<?[=!]|\\[1-9])`)

// Of returns the pattern for a compiled expression.
func Of(re *regexp.Regexp) *Pattern {
	p := Lazy(re.String())
	p.re = func() *regexp.Regexp { return re }
	return p
}

// Literal returns the pattern that matches text anywhere in a line.
func Literal(text string) *Pattern { return Lazy(regexp.QuoteMeta(text)) }

// Whole returns the pattern that matches what p does, if that is a whole line.
// Lines come without the spaces round them, so any that p asks for there are dropped.
func (p *Pattern) Whole() *Pattern { return Lazy(`^(?:` + p.Trimmed().source + `)$`) }

// Trimmed returns p without the spaces that it demands at the ends of a line, as in `# $`.
func (p *Pattern) Trimmed() *Pattern {
	if !mayDemandSpace(p.source) {
		return p
	}
	tree, err := syntax.Parse(p.source, syntax.Perl)
	if err != nil {
		return p
	}
	trimEnd(tree, false)
	trimEnd(tree, true)
	return Lazy(tree.String())
}

// Within returns p for Set.Replace to apply only inside each match of section. Both see many lines.
func (p *Pattern) Within(section *Pattern) *Pattern {
	scoped := *p
	scoped.section = section
	return &scoped
}

func (p *Pattern) String() string { return p.source }

func (p *Pattern) mayMatch(line []byte) bool {
	return p != nil && p.startAllows(line) && slices.ContainsFunc(p.needles(), func(needle []byte) bool { return bytes.Contains(line, needle) })
}

// Match reports whether line holds a match.
func (p *Pattern) Match(line []byte) bool {
	if p != nil && p.words != nil {
		return startsWithWords(line, p.words)
	}
	return p.mayMatch(line) && p.re().Match(line)
}

// Find returns where the named group of the first match starts and ends, or
// the match itself if name is empty. Both are -1 for a group that took no part.
func (p *Pattern) Find(line []byte, name string) (start, end int, matched bool) {
	if !p.mayMatch(line) {
		return -1, -1, false
	}
	found, group := p.re().FindSubmatchIndex(line), 0
	if name != "" {
		group = p.re().SubexpIndex(name)
	}
	if found == nil || group < 0 {
		return -1, -1, found != nil
	}
	return found[2*group], found[2*group+1], true
}

// spansLines reports whether p is meant for a whole text rather than a line.
func (p *Pattern) spansLines() bool { return p.section != nil || strings.HasPrefix(p.source, "(?s") }

// replaceGroups replaces what each group captured in each match, or the whole
// match if there are no groups.
func (p *Pattern) replaceGroups(text []byte, with string) []byte {
	var replaced []byte
	copied := 0
	for _, found := range p.re().FindAllSubmatchIndex(text, -1) {
		if len(found) > 2 {
			found = found[2:]
		}
		for group := range slices.Chunk(found, 2) {
			if group[0] >= copied {
				replaced = append(append(replaced, text[copied:group[0]]...), with...)
				copied = group[1]
			}
		}
	}
	return append(replaced, text[copied:]...)
}

// View returns the bytes of text, for reading only. Outputs are too large to copy.
func View(text string) []byte { return unsafe.Slice(unsafe.StringData(text), len(text)) }

// MatchString reports whether line holds a match.
func (p *Pattern) MatchString(line string) bool { return p.Match(View(line)) }

// MatchAnyLine reports whether a line of text holds a match.
func (p *Pattern) MatchAnyLine(text string) bool {
	return p != nil && len(Set{p}.Lines(View(text))) > 0
}

// Group returns what the named group captured in the first match, or "".
func (p *Pattern) Group(line, name string) string {
	if start, end, _ := p.Find(View(line), name); start >= 0 {
		return line[start:end]
	}
	return ""
}
