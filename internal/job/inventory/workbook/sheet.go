package workbook

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

const (
	general    = "General"
	maxColumns = 16384
	letters    = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
)

type cell struct {
	Reference string   `xml:"r,attr"`
	Type      string   `xml:"t,attr"`
	Style     uint     `xml:"s,attr"`
	Value     string   `xml:"v"`
	Formula   *string  `xml:"f"`
	Inline    richText `xml:"is"`
}

func (b *book) readSheet(part string) (sheet Sheet, err error) {
	var row Row
	column := 0
	endRow := func() {
		if len(row.Cells) > 0 {
			sheet.Rows = append(sheet.Rows, row)
		}
	}
	err = b.each(part, func(d *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "mergeCell":
			first, last, _ := strings.Cut(attribute(e, "ref"), ":")
			sheet.MergesRows = sheet.MergesRows || strings.TrimLeft(first, letters) != strings.TrimLeft(last, letters)
		case "row":
			endRow()
			number, err := strconv.Atoi(attribute(e, "r"))
			if err != nil {
				number = row.Number + 1
			}
			hidden, _ := strconv.ParseBool(attribute(e, "hidden"))
			row, column = Row{Number: number, Hidden: hidden}, 0
		case "c":
			var c cell
			if err := d.DecodeElement(&c, &e); err != nil {
				return fmt.Errorf("the workbook is damaged: row %d: %w", row.Number, err)
			}
			if column++; c.Reference != "" {
				column = columnNumber(c.Reference)
			}
			return b.addCell(&row, column-1, c)
		}
		return nil
	})
	endRow()
	return sheet, err
}

// columnNumber returns 28 for AB7.
func columnNumber(reference string) (number int) {
	for _, letter := range []byte(reference) {
		if letter < 'A' || letter > 'Z' || number > maxColumns {
			break
		}
		number = number*len(letters) + int(letter-'A') + 1
	}
	return number
}

func (b *book) addCell(row *Row, at int, c cell) error {
	text := c.Value
	switch {
	case at < len(row.Cells) || at >= maxColumns:
		return fmt.Errorf("the workbook is damaged: row %d has a cell out of place", row.Number)
	case c.Type == "e" || c.Formula != nil && c.Value == "" && c.Type != "str":
		text, row.Broken = "#ERROR", append(row.Broken, at)
	case c.Type == "inlineStr":
		text = c.Inline.String()
	case text == "":
	case c.Type == "s":
		index, err := strconv.Atoi(text)
		if err != nil || index < 0 || index >= len(b.strings) {
			return fmt.Errorf("the workbook is damaged: row %d has a text that is missing", row.Number)
		}
		text = b.strings[index]
	case c.Type == "b":
		text = strings.ToUpper(strconv.FormatBool(text == "1"))
	case c.Type == "" || c.Type == "n":
		format := general
		if c.Style < uint(len(b.formats)) {
			format = b.formats[c.Style]
		}
		var asShown bool
		if text, asShown = formatNumber(text, format); !asShown {
			row.Reformatted = append(row.Reformatted, at)
		}
	}
	if text == "" {
		return nil
	}
	gap := at - len(row.Cells)
	row.Cells = append(append(row.Cells, make([]string, gap)...), text)
	return b.count(gap)
}

// formatNumber returns a number's text, and whether a spreadsheet shows the same.
func formatNumber(stored, format string) (text string, asShown bool) {
	const precision, maxExact, maxWidth = 15, 1e15, 64 // A spreadsheet keeps 15 digits.
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil || number >= maxExact || number <= -maxExact {
		return stored, false
	}
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', precision, 64), 64)
	text = strconv.FormatFloat(number, 'f', -1, 64)
	if format != "" && len(format) < maxWidth && strings.Trim(format, "0") == "" && !strings.ContainsAny(text, ".-") {
		return strings.Repeat("0", max(0, len(format)-len(text))) + text, true
	}
	return text, strings.EqualFold(format, general) || format == "@"
}

// unescape decodes _x000D_, which stands for a character that XML cannot hold.
func unescape(text string) string {
	const size = len("_x000D_")
	var decoded strings.Builder
	for {
		at := strings.Index(text, "_x")
		if at < 0 || len(text) < at+size {
			return decoded.String() + text
		}
		decoded.WriteString(text[:at])
		if code, err := strconv.ParseUint(text[at+2:at+size-1], 16, 16); err == nil && text[at+size-1] == '_' {
			decoded.WriteRune(rune(code))
			text = text[at+size:]
		} else {
			decoded.WriteByte('_')
			text = text[at+1:]
		}
	}
}
