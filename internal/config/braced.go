package config

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	inactiveTag        = "inactive: "
	strayBracketReason = "brackets must stand round the values that end a statement"
)

// braced is the style of Junos: statements in braces, or the same as "set" commands.
type braced struct{ *Syntax }

var commandVerb = pattern.Lazy(`^(set|delete|deactivate|activate|edit|top|up|exit|insert|rename|copy|annotate|replace|wildcard|protect|unprotect)( |$)`)

type bracedParser struct {
	*Syntax
	isChange bool
	section  *Node
	words    []string // of the statement so far
	line     int      // where it began
	edits    []string // the paths that "edit" has entered
	children map[childKey]*Node
}

type childKey struct {
	parent *Node
	text   string
}

func (s braced) parse(lines []string, isChange bool) (*Node, error) {
	root := &Node{}
	p := bracedParser{Syntax: s.Syntax, isChange: isChange, section: root, children: map[childKey]*Node{}}
	text, number := strings.Join(lines, "\n")+"\n", 1
	for text != "" {
		token := nextToken(text)
		if token == "" {
			return nil, lineError(number, "a quotation or a comment is never closed", "")
		}
		if err := p.take(token, number); err != nil {
			return nil, err
		}
		text, number = text[len(token):], number+strings.Count(token, "\n")
	}
	switch {
	case len(p.words) > 0:
		return nil, lineError(p.line, "this is no command, and no semicolon or brace ends it", p.words[0])
	case p.section != root:
		return nil, lineError(p.section.Line, "its brace is never closed", p.section.Text)
	}
	return root, nil
}

// nextToken returns the word, sign, comment or space that text starts with, or "" if that is not closed.
func nextToken(text string) string {
	switch {
	case text[0] == '"':
		if end := endOfQuotation(text, 0); end < len(text) {
			return text[:end+1]
		}
		return ""
	case text[0] == '#':
		return firstLine(text)
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text, "*/"); end >= 0 {
			return text[:end+len("*/")]
		}
		return ""
	case text[0] == ' ':
		return text[:indentOf(text)]
	}
	return text[:max(1, strings.IndexAny(text, " \t\r\n{};[]\""))]
}

func (p *bracedParser) take(token string, number int) error {
	switch token[0] {
	case ' ', '\t', '\r', '#':
	case '\n':
		if len(p.words) > 0 && p.section.Parent == nil && commandVerb.MatchString(p.words[0]) {
			return p.command()
		}
	case ';', '{':
		return p.statement(token == "{", number)
	case '}':
		if len(p.words) > 0 || p.section.Parent == nil {
			return lineError(number, "this brace closes nothing, or a semicolon is missing before it", "")
		}
		p.section = p.section.Parent
	default:
		if len(p.words) == 0 {
			p.line = number
		}
		if !strings.HasPrefix(token, "/*") {
			p.words = append(p.words, token)
		}
	}
	return nil
}

// finish returns the words so far as they were written, and in the form that is compared.
func (p *bracedParser) finish() (text string, words []string) {
	text, words, p.words = strings.Join(p.words, " "), p.words, p.words[:0]
	for i, word := range words {
		words[i] = unquoted(word)
	}
	return text, words
}

func (p *bracedParser) statement(opens bool, number int) error {
	text, words := p.finish()
	for len(words) > 0 && (words[0] == "inactive:" || words[0] == "protect:") {
		words = words[1:]
	}
	if len(words) == 0 || words[0] == "replace:" || words[0] == "delete:" {
		return lineError(number, "a statement is missing, or has a tag that only load takes", text)
	}
	if hasStrayBracket(words) || opens && slices.Contains(words, "[") {
		return lineError(p.line, strayBracketReason, text)
	}
	n := &Node{Text: text, Line: p.line, plain: strings.Join(words, " "), opens: opens}
	err := p.section.add(n)
	if opens {
		p.section = n
	}
	return err
}

// hasStrayBracket reports whether words hold a bracket that is not round the values at their end.
func hasStrayBracket(words []string) bool {
	if start, end := slices.Index(words, "["), len(words)-1; start > 0 && words[end] == "]" {
		words = slices.Concat(words[:start], words[start+1:end])
	}
	return slices.Contains(words, "[") || slices.Contains(words, "]")
}

// command takes a line of the "set" form. In a change it stays a command, with its whole path.
func (p *bracedParser) command() error {
	text, words := p.finish()
	verb, path := words[0], strings.Join(words[1:], " ")
	if len(p.edits) > 0 {
		path = strings.TrimSpace(p.edits[len(p.edits)-1] + " " + path)
	}
	switch {
	case hasStrayBracket(words[1:]) || verb == "edit" && slices.Contains(words, "["):
		return lineError(p.line, strayBracketReason, text)
	case verb == "edit":
		p.edits = append(p.edits, path)
	case verb == "top" && len(words) == 1:
		p.edits = nil
	case verb == "exit":
		p.edits = p.edits[:max(0, len(p.edits)-1)]
	case verb == "up" || verb == "top" || path == "":
		return lineError(p.line, "where this leads cannot be told without the device; write the whole path", text)
	case p.isChange:
		return p.section.add(&Node{Text: text, Line: p.line, plain: verb + " " + path})
	case verb == "set" || verb == "deactivate":
		return p.nest(path, verb == "deactivate")
	default:
		return lineError(p.line, "a configuration holds no such command", text)
	}
	return nil
}

// nest adds the sections that a path goes through.
func (p *bracedParser) nest(path string, deactivate bool) error {
	n := p.section
	for path != "" {
		text := p.firstStatement(n, path)
		key := childKey{n, text}
		if p.children[key] == nil {
			p.children[key] = &Node{Text: text, Line: p.line, plain: text}
			if err := n.add(p.children[key]); err != nil {
				return err
			}
		}
		n, path = p.children[key], strings.TrimPrefix(path[len(text):], " ")
	}
	if deactivate {
		n.Text = inactiveTag + n.plain
	}
	return nil
}

// firstStatement returns the start of a path that the device would show on one
// line. Commands do not mark that, so Sections and Subsections must tell.
func (p *bracedParser) firstStatement(parent *Node, path string) string {
	header, ok := keyIn(p.Tree.Sections, path)
	if ok && strings.HasPrefix(path+" ", header+" ") && !strings.ContainsAny(header, `"[`) && !strings.HasPrefix(path, header+" [") {
		return header
	}
	keyword, rest, _ := strings.Cut(path, " ")
	isName := parent.Parent == nil || p.Tree.Subsections.MatchString(parent.plain) || p.children[childKey{parent, keyword}] != nil
	isValue := !strings.Contains(rest, " ") && !isName || strings.HasPrefix(rest, "[") || strings.HasPrefix(rest, `"`) && endOfQuotation(rest, 0) == len(rest)-1
	if isValue || keyword[0] == '"' || parent.Parent == nil && p.Tree.Ignored.MatchString(path) {
		return path
	}
	return keyword
}
