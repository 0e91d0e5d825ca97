package pattern

import (
	"regexp/syntax"
	"strings"
	"unicode"
	"unicode/utf8"
)

// commonFirst orders bytes by how often configurations hold them. A search
// skips from one occurrence of its needle's first byte to the next.
const commonFirst = " etriaonsc0p1ld2/-.u3f4m5h6g7v89!#:wybEGk>x"

func rarity(b byte) int {
	if rank := strings.IndexByte(commonFirst, b); rank >= 0 {
		return rank
	}
	if 'A' <= b && b <= 'Z' {
		return len(commonFirst)
	}
	return len(commonFirst) + 1
}

// needleOf returns text that every match of an expression holds, beginning
// with the rarest byte that it can. It may be empty.
func needleOf(source string) []byte {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil
	}
	best := ""
	for _, literal := range requiredLiterals(nil, tree) {
		for i := range len(literal) {
			rest := literal[i:]
			if best == "" || rarity(rest[0]) > rarity(best[0]) || rarity(rest[0]) == rarity(best[0]) && len(rest) > len(best) {
				best = rest
			}
		}
	}
	return []byte(best)
}

func requiredLiterals(literals []string, re *syntax.Regexp) []string {
	switch {
	case re.Op == syntax.OpLiteral:
		// U+FFFD also matches any byte that is not UTF-8.
		varies := func(r rune) bool {
			return r == '\n' || r == utf8.RuneError || re.Flags&syntax.FoldCase != 0 && unicode.SimpleFold(r) != r
		}
		return append(literals, strings.FieldsFunc(string(re.Rune), varies)...)
	case re.Op == syntax.OpConcat, re.Op == syntax.OpCapture, re.Op == syntax.OpPlus, re.Op == syntax.OpRepeat && re.Min > 0:
		for _, sub := range re.Sub {
			literals = requiredLiterals(literals, sub)
		}
	}
	return literals
}
