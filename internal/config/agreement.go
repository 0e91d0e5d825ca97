package config

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// minVolatileReadings is how many readings must differ at a line to show that it
// changes by itself. With fewer, a bad link may have damaged it in each.
const minVolatileReadings = 4

// Readings are the outputs of the configuration command in one session, in order.
// Any one of them may have a lost character or an unknown message in it.
type Readings struct {
	Syntax *Syntax
	Logs   pattern.Set
	all    []Reading
}

// Add takes the next reading.
func (rs *Readings) Add(r Reading) { rs.all = append(rs.all, r) }

// Agreed returns the newest clean reading that n readings in all agree on. A
// reading with log lines can confirm a clean one, but is never the result.
func (rs *Readings) Agreed(n int) (text string, agreed bool) {
	for _, r := range slices.Backward(rs.all) {
		if r.IsClean() && rs.agreeOn(r.text, n) {
			return r.text, true
		}
	}
	return "", false
}

func (rs *Readings) agreeOn(text string, n int) bool {
	same := 0
	for _, r := range rs.all {
		if rs.Syntax.Same(text, r.withoutLogLines()) {
			same++
		}
	}
	// A line that has damaged two readings may damage two more alike, so it takes one more.
	return same > n || same == n && (n == 1 || len(rs.all)-same < 2)
}

// AgreedBetweenLogs is for a device that logs during every reading. It returns
// what n readings agree on, less their log lines. It joins no lines, so each
// message must be shown to stand between two whole ones.
func (rs *Readings) AgreedBetweenLogs(n int) (text string, agreed bool) {
	for _, r := range slices.Backward(rs.all) {
		text := r.withoutLogLines()
		mayCut := slices.ContainsFunc(r.logs, func(line pattern.Span) bool { return rs.mayCutLine(r.text, line) })
		if len(r.logs) > 0 && !r.notice && !mayCut && rs.agreeOn(text, max(n, 2)) {
			return rs.Syntax.trim(text), true
		}
	}
	return "", false
}

// mayCutLine reports whether the message on a line of text may have changed what
// is round it. Many messages start with a line end of their own, which makes a
// blank line, or breaks a line in two.
func (rs *Readings) mayCutLine(text string, message pattern.Span) bool {
	before, after := text[:message.Start], firstLines(text[message.End+1:], 1)
	switch {
	case rs.Logs.Index(pattern.View(text[message.Start:message.End])) > 0:
		return true
	case before == "" || after == "" || rs.Logs.MatchString(after):
		return false
	}
	return strings.HasSuffix(before, "\n\n") || after == "\n" || rs.Syntax.mayContinueLine(text, after)
}

// AgreedButForVolatile is for a configuration with lines that change by
// themselves, which the platform does not know of. They differ at the same place
// in every reading, and nothing else does. It returns the newest reading, and those lines.
func (rs *Readings) AgreedButForVolatile() (text string, volatile []string) {
	if len(rs.all) < minVolatileReadings {
		return "", nil
	}
	var lines [][]string
	for _, r := range rs.all[len(rs.all)-minVolatileReadings:] {
		lines = append(lines, strings.Split(rs.Syntax.Comparable(r.text), "\n"))
		if !r.IsClean() || len(lines[len(lines)-1]) != len(lines[0]) {
			return "", nil
		}
	}
	versions := make([]string, minVolatileReadings)
	for at, newest := range lines[minVolatileReadings-1] {
		for i := range versions {
			versions[i] = lines[i][at]
		}
		slices.Sort(versions)
		switch count := len(slices.Compact(versions)); {
		case count == minVolatileReadings && differInOneWord(versions) && !rs.Logs.MatchString(newest):
			volatile = append(volatile, newest)
		case count > 1:
			return "", nil
		}
	}
	return rs.all[len(rs.all)-1].text, volatile
}

// differInOneWord reports whether some word is another in each version of a line, as
// a time or a salt is. A bad link damages a long line each time too, but elsewhere.
func differInOneWord(versions []string) bool {
	var words [][]string // by their place in the line
	var counts []int
	for _, version := range versions {
		fields := strings.FieldsFunc(version, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		for at, word := range fields {
			if at == len(words) {
				words = append(words, nil)
			}
			if !slices.Contains(words[at], word) {
				words[at] = append(words[at], word)
			}
		}
		counts = append(counts, len(fields))
	}
	for _, seen := range words {
		// After a lost space the places no longer match.
		if len(seen) == len(versions) || len(seen) > 1 && slices.Min(counts) < slices.Max(counts) {
			return len(seen) == len(versions)
		}
	}
	return false
}

// Disagreement returns the *Flaw that keeps the newest reading from agreeing with
// the one before. It returns nil if there are not two.
func (rs *Readings) Disagreement() error {
	if len(rs.all) < 2 {
		return nil
	}
	newest := rs.all[len(rs.all)-1]
	flaw := &Flaw{Reason: fmt.Sprintf("too few of %d readings of the configuration agreed; the last differs at", len(rs.all))}
	if !newest.IsClean() {
		flaw.Reason = fmt.Sprintf("log messages cut into the configuration, and too few of %d readings agreed; turn off logging to this line", len(rs.all))
		return flaw
	}
	earlier := rs.Syntax.Comparable(rs.all[len(rs.all)-2].text)
	for line := range strings.Lines(rs.Syntax.Comparable(newest.text)) {
		var same bool
		flaw.Text = strings.TrimSuffix(line, "\n")
		if earlier, same = strings.CutPrefix(earlier, line); !same {
			break
		}
	}
	return flaw
}
