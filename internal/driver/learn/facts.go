package learn

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
)

// facts are what has been learnt. All but command are regular expressions, and empty where unknown.
type facts struct {
	prompt       string
	unprivileged string // empty if the device has no enable
	pagers       []string
	refusal      string

	command string
	markers
	volatile, secrets []string
}

// onto returns base with the facts added, as extending it in a file would.
func (f *facts) onto(base *driver.Platform) *driver.Platform {
	p := *base
	if f.prompt != "" { // That of generic would match a pager such as "<press SPACE>".
		p.Prompt = pattern.Lazy(f.prompt).Whole()
	}
	for _, pager := range f.pagers {
		p.Pagers = slices.Concat([]driver.Answer{{Question: pattern.Lazy(pager).Whole(), Reply: " "}}, p.Pagers)
	}
	p.Errors = slices.Concat(setOf(f.refusal), p.Errors)
	p.Syntax.Volatile = slices.Concat(setOf(f.volatile...), p.Syntax.Volatile)
	if f.command != "" {
		p.Config = driver.Config{Command: f.command, MaxWidth: p.Config.MaxWidth}
		syntax := &p.Syntax
		syntax.Starts, syntax.Ends, syntax.Grammar = patternOf(f.starts), patternOf(f.ends), f.grammar
		syntax.Preamble = slices.Concat(setOf(f.preamble...), syntax.Preamble)
		syntax.Trailer = slices.Concat(setOf(f.trailer), syntax.Trailer)
		syntax.Placeholders = slices.Concat(setOf(placeholder), syntax.Placeholders)
		syntax.Boilerplate = slices.Concat(setOf(boilerplate), syntax.Boilerplate)
		syntax.Faults = slices.Concat(setOf(complaint), syntax.Faults)
	}
	return &p
}

func terminalOf(p *driver.Platform) config.Terminal {
	return config.Terminal{Errors: p.Errors, Logs: p.Logs, Notices: p.Notices}
}

func patternOf(expression string) *pattern.Pattern {
	if expression == "" {
		return nil
	}
	return pattern.Lazy(expression)
}

func setOf(expressions ...string) (set pattern.Set) {
	for _, expression := range expressions {
		if expression != "" {
			set = append(set, pattern.Lazy(expression))
		}
	}
	return set
}

// maxShapeLen bounds the device's text in one pattern.
const maxShapeLen = 200

var calendarWord = pattern.Lazy(`^(?i:mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)$`)

// shape returns an expression for text on another day, with any numbers and dates.
// It is the only way from a device's text to a pattern, and is valid and printable whatever that holds.
func shape(text string) string {
	var expression strings.Builder
	for start := len(text); text != ""; {
		if start-len(text) > maxShapeLen {
			return expression.String() + ".*"
		}
		char, size := utf8.DecodeRuneInString(text)
		span := func(in func(rune) bool) string {
			size = len(text) - len(strings.TrimLeftFunc(text, in))
			return text[:size]
		}
		switch {
		case '0' <= char && char <= '9':
			span(func(r rune) bool { return '0' <= r && r <= '9' })
			expression.WriteString(`\d+`)
		case char == ' ':
			if span(func(r rune) bool { return r == ' ' }) != " " || strings.IndexAny(text[size:], "0123456789") == 0 {
				expression.WriteString(" +") // Numbers are often padded.
			} else {
				expression.WriteByte(' ')
			}
		case unicode.IsLetter(char):
			if word := span(unicode.IsLetter); calendarWord.MatchString(word) {
				expression.WriteString(`\w+`)
			} else {
				expression.WriteString(word)
			}
		case char == utf8.RuneError || !unicode.IsPrint(char):
			expression.WriteByte('.')
		default:
			expression.WriteString(regexp.QuoteMeta(text[:size]))
		}
		text = text[size:]
	}
	return expression.String()
}
