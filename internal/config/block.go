package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// A Block is a command whose text runs over several lines, with no prompt
// between them: a banner, a macro, a certificate or a here-document.
type Block struct {
	// Opens matches the command. The text ends at the next occurrence of its group
	// "delimiter", or else at a line that is its group "terminator", or Terminator.
	Opens      *pattern.Pattern
	Terminator string
	Ready      *pattern.Pattern // the device's invitation to type the text
}

// An opening is the first line of a block.
type opening struct {
	block                 *Block
	delimiter, terminator string // one of them is set
	textStart             int    // in the line
}

// blocks returns the banner and the other blocks.
func (s *Syntax) blocks(yield func(*Block) bool) {
	if s.Banner.Opens != nil && !yield(&s.Banner) {
		return
	}
	for i := range s.Blocks {
		if !yield(&s.Blocks[i]) {
			return
		}
	}
}

func (s *Syntax) opening(line string) (o opening, opens bool) {
	for block := range s.blocks {
		start, end, matched := block.Opens.Find(pattern.View(line), "delimiter")
		if !matched {
			continue
		} else if start >= 0 {
			return opening{block: block, delimiter: line[start:end], textStart: end}, true
		}
		if terminator := cmp.Or(block.Opens.Group(line, "terminator"), block.Terminator); terminator != "" {
			return opening{block: block, terminator: terminator, textStart: len(line)}, true
		}
	}
	return opening{}, false
}

// textLength returns where the delimiter, or the line end before the terminator,
// stands in rest, which starts at textStart. It returns -1 if there is none.
func (o opening) textLength(rest string) int {
	if o.delimiter != "" {
		return strings.Index(rest, o.delimiter)
	}
	for end := pattern.EndOfLine(pattern.View(rest), 0); end < len(rest); {
		next := pattern.EndOfLine(pattern.View(rest), end+1)
		if next < len(rest) && strings.TrimSpace(rest[end+1:next]) == o.terminator {
			return end
		}
		end = next
	}
	return -1
}

// Spans are parts of a text, in order.
type Spans []pattern.Span

// Contain reports whether one of the spans holds the byte at offset.
func (s Spans) Contain(offset int) bool {
	_, found := slices.BinarySearchFunc(s, offset, func(span pattern.Span, offset int) int {
		if span.End <= offset {
			return -1
		}
		return max(0, span.Start-offset)
	})
	return found
}

// FreeText returns the text of each block in a configuration, which may say
// anything. A block that is not closed ends beyond the configuration's end.
func (s *Syntax) FreeText(text string) Spans {
	var openers pattern.Set
	for block := range s.blocks {
		openers = append(openers, block.Opens)
	}
	var spans Spans
	for _, line := range openers.Lines(pattern.View(text)) {
		o, opens := s.opening(text[line.Start:line.End])
		if !opens || spans.Contain(line.Start) {
			continue
		}
		span := pattern.Span{Start: line.Start + o.textStart, End: len(text) + 1}
		if length := o.textLength(text[span.Start:]); length >= 0 {
			span.End = span.Start + length
		} else if o.block != &s.Banner {
			continue // Some releases show a macro or a certificate without its last line.
		}
		spans = append(spans, span)
	}
	return spans
}

// EndsInBanner reports whether text stops inside a banner.
func (s *Syntax) EndsInBanner(text string) bool { return s.FreeText(text).Contain(len(text)) }

// linesOutsideFreeText returns the lines that match patterns, except in blocks.
func (s *Syntax) linesOutsideFreeText(text string, patterns pattern.Set) []pattern.Span {
	lines := patterns.Lines(pattern.View(text))
	if len(lines) == 0 {
		return nil
	}
	free := s.FreeText(text)
	return slices.DeleteFunc(lines, func(line pattern.Span) bool { return free.Contain(line.Start) })
}
