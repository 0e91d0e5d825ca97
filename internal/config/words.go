package config

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// wordsOf splits a line, and drops the quotes and semicolons that devices add.
func wordsOf(line string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(line, `"`, ""), func(r rune) bool { return unicode.IsSpace(r) || r == ';' })
}

// quotedWords splits a line at the spaces outside quotations and brackets, and keeps those.
func quotedWords(line string) (words []string) {
	start, depth := 0, 0
	for i := 0; i <= len(line); i++ {
		switch {
		case i == len(line) || line[i] == ' ' && depth <= 0:
			if start < i {
				words = append(words, line[start:i])
			}
			start = i + 1
		case line[i] == '"':
			i = min(endOfQuotation(line, i), len(line)-1)
		case line[i] == '[':
			depth++
		case line[i] == ']':
			depth--
		}
	}
	return words
}

// unquoted drops the quotes round a word that needs none.
func unquoted(word string) string {
	if inner := strings.Trim(word, `"`); len(inner) == len(word)-2 && inner != "" && !strings.ContainsAny(inner, " \t\n\"\\;{}[]#$?") {
		return inner
	}
	return word
}

// Abbreviates reports whether text is command, or a short form such as "conf t".
func Abbreviates(text, command string) bool {
	const minFirstWord = 3
	words, full := strings.Fields(text), strings.Fields(command)
	return len(words) > 0 && len(words[0]) >= minFirstWord && slices.EqualFunc(full, words, strings.HasPrefix)
}

// abbreviates reports whether word is full, or a short form of a keyword or an
// interface, as desc is of description, and gi0/1 of GigabitEthernet0/1.
func abbreviates(word, full string) bool {
	name, number := cutName(word)
	fullName, fullNumber := cutName(full)
	isKeyword := number == "" && name == strings.ToLower(name)
	return word == full || name != "" && number == fullNumber && (isKeyword || number != "") &&
		strings.HasPrefix(strings.ToLower(fullName), strings.ToLower(name))
}

// cutName splits a word after its first letters and dashes.
func cutName(word string) (name, rest string) {
	rest = strings.TrimLeftFunc(word, func(r rune) bool { return unicode.IsLetter(r) || r == '-' })
	return word[:len(word)-len(rest)], rest
}

// spellsOut reports whether stored is how a device would store typed. A last
// word is a value, which "up" and "uplink" show cannot be abbreviated.
func spellsOut(stored, typed []string) bool {
	if len(typed) == 3 && len(stored) == 2 && abbreviates(typed[0], "interface") {
		typed = []string{typed[0], typed[1] + typed[2]} // as in "int gi 0/1"
	}
	if len(typed) != len(stored) || !startsWith(stored, typed) {
		return false
	}
	last := len(typed) - 1
	_, number := cutName(typed[last])
	return last == 0 || number != "" || typed[last] == stored[last]
}

func startsWith(stored, typed []string) bool {
	return len(typed) > 0 && len(stored) >= len(typed) && slices.EqualFunc(typed, stored[:len(typed)], abbreviates)
}

// mayBeRewritten reports whether a device may have stored typed as stored.
// Devices add sequence numbers and defaults, name ports, merge lists, and hash secrets.
func (s *Syntax) mayBeRewritten(stored, typed []string) bool {
	if s.isNegation(stored) || len(stored) == 0 {
		return false
	}
	if at := slices.IndexFunc(typed, isSecretKeyword); at >= 0 && at < len(typed)-1 {
		return startsWith(stored, append(slices.Clone(typed[:at]), typed[at])) && isHashed(stored[at+1:]) ||
			at > 0 && startsWith(stored, typed[:at]) && slices.ContainsFunc(stored[at:], isHash)
	}
	if slices.ContainsFunc(typed, isAssignment) { // RouterOS sorts them, and shows the path on another line.
		return !slices.ContainsFunc(typed, func(word string) bool { return isAssignment(word) && !slices.Contains(stored, word) })
	}
	for i, word := range typed {
		isLast, isPort := i == len(typed)-1, i > 0 && slices.Contains([]string{"eq", "neq", "gt", "lt", "range"}, typed[i-1])
		at := slices.IndexFunc(stored, func(other string) bool {
			return strings.EqualFold(word, other) || !isLast && abbreviates(word, other) || isSameValue(word, other) || isPort && isNumber(word) != isNumber(other)
		})
		if at < 0 && word != "add" {
			return false
		}
		stored = stored[at+1:]
	}
	return true
}

func isAssignment(word string) bool {
	return strings.Index(word, "=") > 0 && !strings.HasSuffix(word, "=")
}

func isSecretKeyword(word string) bool {
	return strings.HasSuffix(word, "password") || strings.HasSuffix(word, "secret") || word == "key" || word == "key-string" || strings.HasSuffix(word, "-key")
}

// isHashed reports whether the words after a secret's keyword are no clear text, as in "7 0822455D".
func isHashed(value []string) bool {
	return len(value) > 1 && value[0] != "0" || slices.ContainsFunc(value, isHash)
}

func isHash(word string) bool {
	const minHashLen = 24
	return strings.HasPrefix(word, "$") || word == "ENC" || len(word) >= minHashLen
}

func isNumber(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }

// isSameValue reports whether stored is the network of the prefix typed, or a list of numbers that holds it.
func isSameValue(typed, stored string) bool {
	if prefix, err := netip.ParsePrefix(typed); err == nil {
		return prefix.Masked().String() == stored || prefix.String() == stored
	}
	wanted, held := numberRanges(typed), numberRanges(stored)
	return len(wanted) > 0 && !slices.ContainsFunc(wanted, func(w [2]int) bool {
		return !slices.ContainsFunc(held, func(h [2]int) bool { return h[0] <= w[0] && w[1] <= h[1] })
	})
}

// numberRanges reads a list such as 10,20-22. It returns nil for any other word.
func numberRanges(word string) (ranges [][2]int) {
	for part := range strings.SplitSeq(word, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(to)
		if firstErr != nil || lastErr != nil {
			return nil
		}
		ranges = append(ranges, [2]int{first, last})
	}
	return ranges
}
