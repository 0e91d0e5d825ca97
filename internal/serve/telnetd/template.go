package telnetd

import (
	"errors"
	"fmt"
	"strings"
)

const (
	// expansions are the letters that may follow a percent sign.
	expansions = "adhlLtTuU"
	maxNesting = 16
)

// template is the command line of -E. It is split into words as it is parsed,
// so a value is never more than a part of one argument.
type template []piece

// piece is one of: the end of a word, some text, a value, or a choice.
type piece struct {
	gap             bool
	text            string
	quoted          bool // the word exists even if it is empty
	letter          byte
	choice          bool
	then, otherwise template
}

type templateParser struct {
	rest  string
	quote byte
}

func parseTemplate(text string) (template, error) {
	p := &templateParser{rest: strings.TrimLeft(text, " \t")}
	t, err := p.sequence(0)
	switch {
	case err != nil:
		return nil, err
	case p.quote != 0:
		return nil, fmt.Errorf("a %c is not closed", p.quote)
	}
	for _, piece := range t {
		if piece.gap {
			break
		} else if piece.letter != 0 {
			return nil, errors.New("the program's own name cannot hold an expansion")
		}
	}
	if words := t.expand(nil); len(words) == 0 || words[0] == "" {
		return nil, errors.New("it names no program")
	}
	return t, nil
}

func (p *templateParser) next() (b byte) {
	if p.rest != "" {
		b, p.rest = p.rest[0], p.rest[1:]
	}
	return b
}

// sequence parses to the end of the text or, inside a choice, of the branch.
func (p *templateParser) sequence(depth int) (t template, err error) {
	for p.rest != "" {
		var next piece
		switch b := p.next(); {
		case b == '}' && depth > 0:
			return t, nil
		case b == '%':
			if next, err = p.expansion(depth); err != nil {
				return nil, err
			}
		case b == '\\' && p.rest != "":
			next.text = string([]byte{p.next()})
		case (b == '"' || b == '\'') && (p.quote == 0 || p.quote == b):
			p.quote ^= b
			next.quoted = true
		case (b == ' ' || b == '\t') && p.quote == 0:
			next.gap = true
		default:
			next.text = string([]byte{b})
		}
		t = append(t, next)
	}
	if depth > 0 {
		return nil, errors.New("a { is not closed")
	}
	return t, nil
}

func (p *templateParser) expansion(depth int) (next piece, err error) {
	if next.letter = p.next(); next.letter == '%' {
		return piece{text: "%"}, nil
	}
	if next.letter == '?' {
		next.choice, next.letter = true, p.next()
	}
	switch {
	case strings.IndexByte(expansions, next.letter) < 0:
		return next, fmt.Errorf("a %% must be followed by %%, ? or one of the letters %s", expansions)
	case !next.choice:
		return next, nil
	case p.next() != '{':
		return next, fmt.Errorf("%%?%c must be followed by {", next.letter)
	case depth >= maxNesting:
		return next, fmt.Errorf("choices are nested more than %d deep", maxNesting)
	}
	if next.then, err = p.sequence(depth + 1); err == nil && strings.HasPrefix(p.rest, "{") {
		p.next()
		next.otherwise, err = p.sequence(depth + 1)
	}
	return next, err
}

// uses reports whether the template may need a value.
func (t template) uses(letter byte) bool {
	for _, piece := range t {
		if piece.letter == letter || piece.then.uses(letter) || piece.otherwise.uses(letter) {
			return true
		}
	}
	return false
}

// expand returns the program and its arguments. An empty word is left out
// unless it was quoted.
func (t template) expand(values map[byte]string) (words []string) {
	word, quoted := "", false
	var walk func(template)
	walk = func(t template) {
		for _, piece := range t {
			switch {
			case piece.gap:
				if word != "" || quoted {
					words = append(words, word)
				}
				word, quoted = "", false
			case !piece.choice:
				word, quoted = word+piece.text+values[piece.letter], quoted || piece.quoted
			case values[piece.letter] != "":
				walk(piece.then)
			default:
				walk(piece.otherwise)
			}
		}
	}
	walk(t)
	walk(template{{gap: true}})
	return words
}
