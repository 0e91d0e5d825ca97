package config

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	// minLines is the fewest lines taken for a configuration that has no markers.
	// Fewer are more likely a refusal in words that we do not know.
	minLines = 3
	// markerLines is how far from either end of a configuration its marker may stand.
	markerLines = 10
)

// A Terminal is what is known of the line over which a configuration came.
type Terminal struct {
	Errors  pattern.Set // lines of a refusal
	Logs    pattern.Set // log messages, from their start
	Notices pattern.Set // a line of a multi-line message, such as a broadcast
	Widths  []int       // those that the device was told
	// Unfolded is a width that the device had before. A line that is still that long is whole.
	Unfolded int
}

// A Reading is one output of the configuration command that has passed every
// check that a single output can. Readings prove each other; see Readings.
type Reading struct {
	text   string
	logs   []pattern.Span // lines that hold a log message
	notice bool
}

// Text returns the configuration, without its preamble and with a last line end.
func (r Reading) Text() string { return r.text }

// IsClean reports whether no known message has landed in the reading.
func (r Reading) IsClean() bool { return len(r.logs) == 0 && !r.notice }

// Read is the only way to make a Reading. It demands the start and the end, the
// grammar, real content, no placeholder, and no folded line. Its error is a *Flaw.
func (s *Syntax) Read(output string, t Terminal) (Reading, error) {
	text := s.trim(output)
	r := Reading{text: text, logs: s.logsIn(text, t.Logs)}
	r.notice = slices.ContainsFunc(s.linesOutsideFreeText(text, t.Notices), func(line pattern.Span) bool { return !slices.Contains(r.logs, line) })
	if faults := s.linesOutsideFreeText(output, s.Faults); len(faults) > 0 {
		return Reading{}, &Flaw{Reason: "the device could not show all of its configuration", Text: output[faults[0].Start:faults[0].End]}
	}
	if s.Starts != nil && !s.Starts.MatchAnyLine(firstLines(output, 2*markerLines)) {
		return Reading{}, &Flaw{Reason: "the output does not start as a configuration does", Text: firstLines(text, 2)}
	}
	text = s.trim(r.withoutLogLines())
	for _, check := range []func(string, Terminal) *Flaw{s.checkEnds, s.checkContent, s.checkGrammar, s.checkFolding} {
		if flaw := check(text, t); flaw != nil {
			return Reading{}, flaw
		}
	}
	return r, nil
}

// MayBeWhole reports whether output has come as far as a configuration goes, so
// that a prompt after it is not one of its own lines.
func (s *Syntax) MayBeWhole(output string) bool {
	reached := s.Ends == nil
	for line := range lastLines(output, markerLines) {
		reached = reached || s.isEndMarker(line)
	}
	return reached && !s.EndsInBanner(output)
}

// isEndMarker rejects an indented line, where the marker's word only ends a block.
func (s *Syntax) isEndMarker(line string) bool {
	return indentOf(line) == 0 && s.Ends.MatchString(line)
}

// trim removes the preamble and the blank lines round the rest, and ends that with a line end.
func (s *Syntax) trim(text string) string {
	for text != "" {
		first, rest, _ := strings.Cut(text, "\n")
		if first = strings.TrimSpace(first); first != "" && !s.Preamble.MatchString(first) {
			break
		}
		text = rest
	}
	if end := pattern.EndOfLine(pattern.View(text), len(strings.TrimRight(text, " \n"))); end < len(text) {
		return text[:end+1]
	}
	return text + "\n"
}

// logsIn returns the lines with a log message. One that a command quotes, as an
// event script may, is configuration.
func (s *Syntax) logsIn(text string, logs pattern.Set) []pattern.Span {
	return slices.DeleteFunc(s.linesOutsideFreeText(text, logs), func(span pattern.Span) bool {
		line := text[span.Start:span.End]
		at := logs.Index(pattern.View(line))
		return at > indentOf(line) && strings.IndexByte(` "'`, line[at-1]) >= 0
	})
}

func (r Reading) withoutLogLines() string {
	if len(r.logs) == 0 {
		return r.text
	}
	var kept strings.Builder
	copied := 0
	for _, line := range r.logs {
		kept.WriteString(r.text[copied:line.Start])
		copied = line.End + 1
	}
	return kept.String() + r.text[copied:]
}

func (s *Syntax) checkEnds(text string, t Terminal) *Flaw {
	if s.Ends != nil {
		for line := range lastLines(text, markerLines) {
			if s.isEndMarker(line) {
				return nil
			}
			if !s.Trailer.MatchString(strings.TrimSpace(line)) {
				break
			}
		}
		return &Flaw{Reason: "the output does not end as a configuration does", Text: lastLine(text)}
	}
	if last := lastLine(text); t.Errors.MatchString(last) || isComplaint(last) {
		return &Flaw{Reason: "the configuration ends in an error", Text: last}
	}
	if isComplaint(text) {
		return &Flaw{Reason: "the configuration starts with an error", Text: firstLines(text, 1)}
	}
	return nil
}

// isComplaint reports whether text starts as command lines mark their own
// remarks, in whatever words. A lone % is the delimiter of a banner.
func isComplaint(text string) bool {
	return strings.HasPrefix(text, "%") && strings.TrimLeft(text, "% ") != ""
}

func (s *Syntax) checkContent(text string, _ Terminal) *Flaw {
	if lines := strings.Count(firstLines(text, minLines), "\n"); lines < 2 || lines < minLines && s.Starts == nil && s.Ends == nil {
		return &Flaw{Kind: Hollow, Reason: "the output is too short to be a configuration", Text: text}
	}
	if hidden := s.linesOutsideFreeText(text, s.Placeholders); len(hidden) > 0 {
		return &Flaw{Reason: "the device hides part of its configuration from this account", Text: text[hidden[0].Start:hidden[0].End]}
	}
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !isComment(line) && !s.Ends.MatchString(line) && !s.Boilerplate.MatchString(line) {
			return nil
		}
	}
	return &Flaw{Kind: Hollow, Reason: "the configuration holds no settings; the account may lack the privilege to see them"}
}

func (s *Syntax) checkGrammar(text string, _ Terminal) *Flaw {
	if how := s.Grammar.broken(text); how != "" {
		return &Flaw{Reason: "the configuration is not whole: " + how}
	}
	return nil
}
