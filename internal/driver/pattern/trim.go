package pattern

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
)

// mayDemandSpace spares most expressions from being parsed at start-up.
func mayDemandSpace(source string) bool {
	bare := strings.Trim(source, "^$()+*?")
	return strings.HasPrefix(bare, " ") || strings.HasSuffix(bare, " ") || strings.HasSuffix(bare, `\s`) || strings.HasSuffix(bare, "[ ]") ||
		strings.Contains(source, " |") || strings.Contains(source, " $|") || strings.Contains(source, `\s|`)
}

// trimEnd removes the spaces at the start or the end of what re matches. It
// reports whether nothing is left of re there, so that its neighbour is the end too.
func trimEnd(re *syntax.Regexp, last bool) (empty bool) {
	switch re.Op {
	case syntax.OpBeginLine, syntax.OpEndLine, syntax.OpBeginText, syntax.OpEndText, syntax.OpEmptyMatch:
		return true
	case syntax.OpLiteral:
		trim := strings.TrimLeft
		if last {
			trim = strings.TrimRight
		}
		re.Rune = []rune(trim(string(re.Rune), " "))
		empty = len(re.Rune) == 0
	case syntax.OpCharClass:
		empty = !slices.ContainsFunc(re.Rune, func(r rune) bool { return !unicode.IsSpace(r) })
	case syntax.OpPlus, syntax.OpStar, syntax.OpQuest:
		sub := re.Sub[0]
		empty = (sub.Op == syntax.OpCharClass || sub.Op == syntax.OpLiteral && len(sub.Rune) == 1) && trimEnd(sub, last)
	case syntax.OpCapture, syntax.OpAlternate:
		for _, sub := range re.Sub {
			trimEnd(sub, last)
		}
	case syntax.OpConcat:
		order := slices.All(re.Sub)
		if last {
			order = slices.Backward(re.Sub)
		}
		for _, sub := range order {
			if !trimEnd(sub, last) {
				break
			}
		}
	}
	if empty {
		*re = syntax.Regexp{Op: syntax.OpEmptyMatch}
	}
	return empty
}
