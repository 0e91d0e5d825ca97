package inventory

import (
	"errors"
	"strings"
)

// records splits delimited text. It exists because encoding/csv refuses spaces
// around quotes, and cannot say whether the spaces in a password were quoted.
type records struct {
	rest      string
	delimiter byte
	line      int // the number of lines read
}

var (
	errOpenQuote  = errors.New("a quote is never closed")
	errAfterQuote = errors.New(`text follows a closing quote; write a quote inside quotes as ""`)
	errTooWide    = errors.New("more than the limit of 16,384 columns")
)

// next returns the cells of one record, trimmed except inside quotes. After an error the
// rest of the text cannot be parsed reliably.
func (r *records) next(expected int) ([]string, error) {
	cells := make([]string, 0, expected)
	r.line++
	for len(cells) < maxColumns {
		cell, end := r.upToDelimiter()
		if cell = trim(cell); strings.HasPrefix(cell, `"`) {
			var err error
			if cell, err = r.quoted(); err != nil {
				return nil, err
			}
			var after string
			if after, end = r.upToDelimiter(); trim(after) != "" {
				return nil, errAfterQuote
			}
		}
		cells = append(cells, cell)
		last := end == len(r.rest) || r.rest[end] == '\n'
		r.rest = r.rest[min(end+1, len(r.rest)):]
		if last {
			return cells, nil
		}
	}
	return nil, errTooWide
}

func (r *records) upToDelimiter() (text string, end int) {
	for end < len(r.rest) && r.rest[end] != r.delimiter && r.rest[end] != '\n' {
		end++
	}
	return r.rest[:end], end
}

// quoted consumes a cell from its opening quote to its closing one.
func (r *records) quoted() (string, error) {
	_, text, _ := strings.Cut(r.rest, `"`)
	end := 0
	for {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", errOpenQuote
		}
		if end += next; !strings.HasPrefix(text[end:], `""`) {
			break
		}
		end += 2
	}
	r.rest = text[end+1:]
	r.line += strings.Count(text[:end], "\n")
	return strings.ReplaceAll(text[:end], `""`, `"`), nil
}

func (r *records) peekLine() string {
	line, _, _ := strings.Cut(r.rest, "\n")
	return line
}

func (r *records) skipLine() {
	_, r.rest, _ = strings.Cut(r.rest, "\n")
	r.line++
}
