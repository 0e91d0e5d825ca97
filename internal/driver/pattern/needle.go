package pattern

import (
	"cmp"
	"math"
	"regexp/syntax"
	"slices"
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

// maxNeedles is where searching for each costs as much as running the expression.
const maxNeedles = 16

// minWordNeedle is the length from which a part of a word is rare. The "k" of "wpa-psk"
// starts with a rare byte, but would send every line that has a k to the expression.
const minWordNeedle = 3

// needles are texts of which every match holds at least one. The empty needle
// says nothing.
type needles []string

// needlesOf returns the needles that begin with the rarest bytes that they can.
func needlesOf(source string) [][]byte {
	found := needles{""}
	if tree, err := syntax.Parse(source, syntax.Perl); err == nil {
		found = required(tree)
	}
	list := make([][]byte, len(found))
	for i, needle := range found {
		list[i] = []byte(needle)
	}
	return list
}

func required(re *syntax.Regexp) needles {
	best := needles{""}
	switch {
	case re.Op == syntax.OpLiteral:
		// U+FFFD also matches any byte that is not UTF-8.
		varies := func(r rune) bool {
			return r == '\n' || r == utf8.RuneError || re.Flags&syntax.FoldCase != 0 && unicode.SimpleFold(r) != r
		}
		for literal := range strings.FieldsFuncSeq(string(re.Rune), varies) {
			for i := range len(literal) {
				best = better(best, needles{literal[i:]})
			}
		}
	case re.Op == syntax.OpConcat, re.Op == syntax.OpCapture, re.Op == syntax.OpPlus, re.Op == syntax.OpRepeat && re.Min > 0:
		for _, sub := range re.Sub {
			best = better(best, required(sub))
		}
	case re.Op == syntax.OpAlternate:
		var all needles
		for _, sub := range re.Sub {
			all = append(all, required(sub)...)
		}
		slices.Sort(all)
		if all = slices.Compact(all); len(all) <= maxNeedles {
			best = better(best, all)
		}
	}
	return best
}

// better returns the needles that a search will stop at less often.
func better(a, b needles) needles {
	rarityA, lengthA := a.weakest()
	rarityB, lengthB := b.weakest()
	if cmp.Or(rarityB-rarityA, len(a)-len(b), lengthB-lengthA) > 0 {
		return b
	}
	return a
}

// weakest returns the rarity of the commonest first byte, and the shortest length.
func (n needles) weakest() (leastRarity, leastLength int) {
	leastRarity, leastLength = math.MaxInt16, math.MaxInt32
	for _, needle := range n {
		if needle == "" {
			return -1, 0
		}
		rank := rarity(needle[0])
		if len(needle) < minWordNeedle && rank < len(commonFirst) {
			rank = min(rank, len(needle))
		}
		leastRarity, leastLength = min(leastRarity, rank), min(leastLength, len(needle))
	}
	return leastRarity, leastLength
}
