package learn

import (
	"errors"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/pattern"
)

// Lines that show a configuration to be less than whole, on any device.
const (
	placeholder = `<removed>|ACCESS-DENIED`
	boilerplate = `^(version \S+|boot-(start|end)-marker)$`
	complaint   = `(?i)^%+ ?(error|abort|cannot|unable|failed|configuration buffer full)`
)

const (
	comment   = `^[!#;:]`
	statement = `^[a-z/][\w./-]*[ =]`
	// headLines is how far from the start a heading is looked for.
	headLines = 12
	// minStatements is the fewest that are taken for a configuration with no end marker.
	minStatements = 3
)

var (
	isComment   = pattern.Lazy(comment + `|^/[*/]`)
	isStatement = pattern.Lazy(statement)
	isPreamble  = pattern.Lazy(`(?i)^(?P<words>(building|current|generating) (running.)?config\w*|load for five secs|time source is)`)
	isEndMarker = pattern.Lazy(`(?i)^\W*(end|eof|return)\W*$|^\W*(end of|finished)\b|^\W+.*\bconfig\w*( file)?\W+end\W*$`)
	firstWords  = pattern.Lazy(`^(?P<words>\W*[A-Za-z][A-Za-z-]{3,}[ :=]|\W+[A-Za-z]{4,}$|version )`)
	clockTime   = pattern.Lazy(`\d\d?:\d\d:\d\d`)
	// isProse matches a line of a report, a list of commands or a complaint.
	isProse = pattern.Lazy(`^[A-Z][a-z]+( |:|$)|^\S+( \S+)?( {2,}|\t)\S|^[-=+|]{4}|^%`)
	isSaved = pattern.Lazy(`^Using \d+ out of \d+ bytes`)
)

// promisedEnds are the starts of configurations that are known to have an end marker.
var promisedEnds = []struct {
	start *pattern.Pattern
	ends  string
}{
	{pattern.Lazy(`^(Current configuration ?: *\d+ bytes|frr version |! device: .*EOS|ver \d\S*$|boot-start-marker|Building Configuration)`), `^end$`},
	{pattern.Lazy(`^: Saved`), `^: end$`},
	{pattern.Lazy(`^ ?sysname \S`), `^return$`},
}

// markers are what proves a configuration whole.
type markers struct {
	preamble              []string
	starts, ends, trailer string
	grammar               config.Grammar
}

func (m markers) provesEnd() bool { return m.ends != "" || m.grammar == config.Braces }

// markersOf finds the markers of an output. One that its start promises is demanded even if it is missing.
func markersOf(output string) (m markers) {
	lines := slices.DeleteFunc(strings.Split(output, "\n"), func(line string) bool { return strings.TrimSpace(line) == "" })
	for _, line := range lines[:min(len(lines), headLines)] {
		for _, promise := range promisedEnds {
			if promise.start.MatchString(line) {
				m.ends = promise.ends
			}
		}
	}
	for len(lines) > 0 && isPreamble.MatchString(strings.TrimSpace(lines[0])) {
		m.preamble = append(m.preamble, "^"+shape(isPreamble.Group(strings.TrimSpace(lines[0]), "words")))
		lines = lines[1:]
	}
	if len(lines) == 0 {
		return m
	}
	m.starts, m.grammar = startOf(lines[0]), grammarOf(lines)
	if len(m.preamble) > 0 {
		m.starts = `^\s*` + m.preamble[len(m.preamble)-1][1:]
	}
	if ends, trailer := endOf(lines); ends != "" {
		m.ends, m.trailer = ends, trailer
	}
	return m
}

// startOf goes by the words of a heading. The first setting may be another tomorrow, so only its form counts.
func startOf(line string) string {
	switch words := firstWords.Group(line, "words"); {
	case words != "" && (!isStatement.MatchString(line) || words == "version "):
		return "^" + shape(words)
	case isComment.MatchString(line):
		return "^" + shape(line[:1])
	case isStatement.MatchString(line):
		return statement
	}
	return ""
}

func endOf(lines []string) (ends, trailer string) {
	const maxTrailerLines = 3
	for _, line := range slices.Backward(lines[max(0, len(lines)-1-maxTrailerLines):]) {
		line = strings.TrimRight(line, " ")
		if isEndMarker.MatchString(line) && line[0] != ' ' && line[0] != '\t' {
			return "^" + shape(line) + `\s*$`, trailer
		}
		if trailer = comment; !isComment.MatchString(line) {
			break
		}
	}
	return "", ""
}

func grammarOf(lines []string) config.Grammar {
	has := func(holds func(line string) bool) bool { return slices.ContainsFunc(lines, holds) }
	first := slices.IndexFunc(lines, func(line string) bool { return !isComment.MatchString(line) })
	switch {
	case first < 0:
		return ""
	case strings.HasPrefix(lines[first], "config ") && has(func(line string) bool { return strings.HasPrefix(line, "    set ") }):
		return config.Sections
	case slices.ContainsFunc(lines[first:min(len(lines), first+headLines)], func(line string) bool { return line[0] != ' ' && strings.HasSuffix(line, " {") }):
		return config.Braces
	case lines[first][0] == '/':
		return config.Backslashes
	}
	return ""
}

// checkIsConfiguration demands evidence that an output is settings, and not a refusal
// in new words, a report or a list of commands. A command that the user chose is spared some doubt.
func checkIsConfiguration(output string, m markers, chosen bool) error {
	var settings, prose int
	for line := range strings.Lines(output) {
		switch line = strings.TrimSpace(line); {
		case isSaved.MatchString(line) && !chosen:
			return errors.New("it shows the saved configuration, not the running one")
		case line == "", isComment.MatchString(line), isPreamble.MatchString(line):
		case isProse.MatchString(line):
			prose++
		default:
			settings++
		}
	}
	const manyLines = 20 // No refusal is as long.
	switch {
	case m.ends != "" && (chosen || settings > prose), settings >= minStatements && settings > 2*prose, chosen && settings+prose >= manyLines:
		return nil
	case settings+prose < minStatements:
		return errors.New("its output is too short to be a configuration")
	}
	return errors.New("its output reads like a message or a report, not like settings")
}

// timestampsIn returns expressions for the comments that hold a time, near either end of an output.
// Two readings are often made within one second, and then do not show that these change.
func timestampsIn(output string) (volatile []string) {
	lines := strings.Split(output, "\n")
	for at, line := range lines {
		if at >= headLines && at < len(lines)-headLines || !isComment.MatchString(line) {
			continue
		}
		if _, end, found := clockTime.Find(pattern.View(line), ""); found {
			volatile = append(volatile, "^"+shape(line[:end]))
		}
	}
	return slices.Compact(volatile)
}

// volatilePattern returns the expression for the word in which two versions of a line first differ, or "".
// In a comment it takes all the rest. What redact masks stays out of it.
func volatilePattern(a, b string, redact func(string) string) string {
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	before := a[:strings.LastIndexAny(a[:same], " =")+1]
	if strings.TrimSpace(before) == "" {
		return ""
	}
	start := "^" + strings.ReplaceAll(shape(redact(before)), config.Redacted, ".+?")
	if isComment.MatchString(a) {
		return start
	}
	return start + `(\S+)`
}
