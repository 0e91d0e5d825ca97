package main

import (
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/serve/telnetd"
)

// The values of -l.
const (
	anyLineMode = "any"
	noKludge    = "nokludge"
)

// toLongFlags rewrites a BSD or inetutils telnetd command line with long flags. Unknown flags
// are kept, for the flag parser to report.
func toLongFlags(flags *pflag.FlagSet, args []string) []string {
	s := flagRewriter{flags: flags, rest: args}
	for len(s.rest) > 0 {
		switch arg := s.take(); {
		case arg == "--":
			return append(append(s.rewritten, arg), s.rest...)
		case arg == "-debug":
			s.rewritten = append(s.rewritten, "--standalone")
		case arg == "-edebug":
			s.rewritten = append(s.rewritten, "--debug=encr")
		case strings.HasPrefix(arg, "--"):
			s.long(arg)
		case strings.HasPrefix(arg, "-") && arg != "-":
			s.shortFlags(arg[1:])
		default:
			s.rewritten = append(s.rewritten, arg)
		}
	}
	return s.rewritten
}

type flagRewriter struct {
	flags           *pflag.FlagSet
	rest, rewritten []string
}

func (s *flagRewriter) take() (arg string) {
	arg, s.rest = s.rest[0], s.rest[1:]
	return arg
}

// long accepts any unique prefix of a flag's name, as inetutils does.
func (s *flagRewriter) long(arg string) {
	name, value, attached := strings.Cut(arg[2:], "=")
	matches := []*pflag.Flag{s.flags.Lookup(name)}
	if matches[0] == nil {
		matches = nil
		s.flags.VisitAll(func(flag *pflag.Flag) {
			if strings.HasPrefix(flag.Name, name) {
				matches = append(matches, flag)
			}
		})
	}
	if len(matches) != 1 {
		s.rewritten = append(s.rewritten, arg)
		return
	}
	if !attached {
		value, attached = s.separateValue(matches[0])
	}
	s.add(matches[0].Name, value, attached)
}

func (s *flagRewriter) shortFlags(letters string) {
	for letters != "" {
		flag, value := s.flags.ShorthandLookup(letters[:1]), letters[1:]
		if flag == nil {
			s.rewritten = append(s.rewritten, "-"+letters)
			return
		}
		// BSD's -l takes no value, so other flags may follow it.
		if flag.Value.Type() == "bool" || flag.Name == "linemode" && value != "" && value != noKludge {
			s.add(flag.Name, "", false)
			letters = value
			continue
		}
		name, given := flag.Name, value != ""
		if !given {
			value, given = s.separateValue(flag)
		}
		if flag.Shorthand == "S" && telnetd.IsTOS(value) {
			name = "tos"
		}
		s.add(name, value, given)
		return
	}
}

// separateValue takes the next argument if it is the flag's value. An optional value must
// start with a letter, so that a flag or the port of -debug is not taken.
func (s *flagRewriter) separateValue(flag *pflag.Flag) (value string, ok bool) {
	if len(s.rest) == 0 || flag.Value.Type() == "bool" {
		return "", false
	}
	if flag.NoOptDefVal != "" && strings.IndexFunc(s.rest[0], unicode.IsLetter) != 0 {
		return "", false
	}
	return s.take(), true
}

func (s *flagRewriter) add(name, value string, given bool) {
	if given {
		name += "=" + value
	}
	s.rewritten = append(s.rewritten, "--"+name)
}
