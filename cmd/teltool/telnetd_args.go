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

// spellOut rewrites the command line of either classic telnetd with long flags.
// What it does not know it leaves for the flags to complain of.
func spellOut(flags *pflag.FlagSet, args []string) []string {
	s := speller{flags: flags, rest: args}
	for len(s.rest) > 0 {
		switch arg := s.take(); {
		case arg == "--":
			return append(append(s.spelt, arg), s.rest...)
		case arg == "-debug":
			s.spelt = append(s.spelt, "--standalone")
		case arg == "-edebug":
			s.spelt = append(s.spelt, "--debug=encr")
		case strings.HasPrefix(arg, "--"):
			s.long(arg)
		case strings.HasPrefix(arg, "-") && arg != "-":
			s.cluster(arg[1:])
		default:
			s.spelt = append(s.spelt, arg)
		}
	}
	return s.spelt
}

type speller struct {
	flags       *pflag.FlagSet
	rest, spelt []string
}

func (s *speller) take() (arg string) {
	arg, s.rest = s.rest[0], s.rest[1:]
	return arg
}

// long takes a flag by any beginning that is its alone, as inetutils does.
func (s *speller) long(arg string) {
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
		s.spelt = append(s.spelt, arg)
		return
	}
	if !attached {
		value, attached = s.separateValue(matches[0])
	}
	s.add(matches[0].Name, value, attached)
}

func (s *speller) cluster(letters string) {
	for letters != "" {
		flag, value := s.flags.ShorthandLookup(letters[:1]), letters[1:]
		if flag == nil {
			s.spelt = append(s.spelt, "-"+letters)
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

// separateValue takes the next argument if it is the flag's value. An optional
// one is a word, and so neither a flag nor the port of -debug.
func (s *speller) separateValue(flag *pflag.Flag) (value string, ok bool) {
	if len(s.rest) == 0 || flag.Value.Type() == "bool" {
		return "", false
	}
	if flag.NoOptDefVal != "" && strings.IndexFunc(s.rest[0], unicode.IsLetter) != 0 {
		return "", false
	}
	return s.take(), true
}

func (s *speller) add(name, value string, given bool) {
	if given {
		name += "=" + value
	}
	s.spelt = append(s.spelt, "--"+name)
}
