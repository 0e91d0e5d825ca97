// Package sheet makes text safe for a spreadsheet, which would run a cell such as
// =HYPERLINK(…) that a device or its neighbour chose.
package sheet

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/text/printable"
)

// Cell escapes control characters, and puts an apostrophe before what would start a
// formula. That includes text after a semicolon, tab or line break, where a spreadsheet
// that expects another separator starts a cell. Numbers, such as -3.5, stay as they are.
func Cell(text string) string {
	text = printable.Text(text)
	if isNumber(text) {
		return text
	}
	var safe strings.Builder
	for text != "" {
		end := strings.IndexAny(text, ";\t\n") + 1
		if end == 0 {
			end = len(text)
		}
		if startsFormula(text[:end]) {
			safe.WriteByte('\'')
		}
		safe.WriteString(text[:end])
		text = text[end:]
	}
	return safe.String()
}

func isNumber(text string) bool {
	if strings.Trim(text, "+-.0123456789") != "" {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

func startsFormula(text string) bool {
	for _, r := range text {
		if !unicode.IsSpace(r) && r != '"' && !unicode.Is(unicode.Cf, r) {
			return strings.ContainsRune("=+-@＝＋－＠", r)
		}
	}
	return false
}
