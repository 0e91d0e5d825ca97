package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/printable"
)

const (
	// maxNamesPerCause is how many devices the summary names for each cause.
	maxNamesPerCause = 20
	// failedTests is the cause for a device whose scripts ran to their end.
	failedTests = "tests"
)

// Summary counts the results of a run.
type Summary struct {
	Devices, Changed, Failed, Skipped int
	Tests, FailedTests, SkippedTests  int
	Duration                          time.Duration

	warned     int
	checked    bool // the changed devices only would change
	skipReason string
	causes     []*cause
	tests      testTable
	problems   []error // of the Reporters that have finished
}

// A cause gathers the failures of one kind.
type cause struct {
	kind    string
	count   int
	names   []string // the first few
	example string   // the first one's message
}

func (s *Summary) add(r *Result) {
	s.Devices++
	s.Tests += len(r.Tests)
	s.warned += min(len(r.Warnings), 1)
	for _, test := range r.Tests {
		switch test.status() {
		case Failed:
			s.FailedTests++
		case Skipped:
			s.SkippedTests++
		}
	}
	s.tests.add(r)
	switch r.Status {
	case Changed:
		s.Changed++
		s.checked = s.checked || r.wouldChange()
	case Skipped:
		s.Skipped++
		s.skipReason = r.SkipReason
	case Failed:
		s.Failed++
		s.addFailure(r)
	}
}

func (s *Summary) addFailure(r *Result) {
	kind := r.Err.Kind
	if r.crash == nil && kind == string(fault.Script) {
		kind = failedTests
	}
	at := slices.IndexFunc(s.causes, func(c *cause) bool { return c.kind == kind })
	if at < 0 {
		example, _, _ := strings.Cut(r.Err.Message, "\n")
		at, s.causes = len(s.causes), append(s.causes, &cause{kind: kind, example: example})
	}
	c := s.causes[at]
	if c.count++; c.count <= maxNamesPerCause {
		c.names = append(c.names, r.Name)
	}
}

// describeDevices counts the devices by status, and then the failures by cause,
// the commonest first.
func (s *Summary) describeDevices(to stream) string {
	var counts []string
	for _, count := range []struct {
		status Status
		n      int
	}{{OK, s.Devices - s.Changed - s.Failed - s.Skipped}, {Changed, s.Changed}, {Failed, s.Failed}, {Skipped, s.Skipped}} {
		word := string(count.status)
		if count.status == Changed && s.checked {
			word += " (only checked)"
		}
		if count.n > 0 {
			counts = append(counts, to.paint(count.status.colour(), fmt.Sprintf("%d %s", count.n, word)))
		}
	}
	if s.warned > 0 {
		counts = append(counts, fmt.Sprintf("%d with warnings", s.warned))
	}
	text := fmt.Sprintf("%s in %s", Plural(s.Devices, "device"), formatDuration(s.Duration))
	text = strings.TrimSuffix(text+": "+strings.Join(counts, ", "), ": ") + "\n"

	for _, c := range s.commonestCauses() {
		if s.Devices > 1 { // a single device's failure was just printed
			text += c.describe(to)
		}
	}
	if s.Skipped > 0 {
		text += fmt.Sprintf("  %s (%d): %s\n", to.paint(cyan, string(Skipped)), s.Skipped, s.skipReason)
	}
	return text
}

func (s *Summary) commonestCauses() []*cause {
	slices.SortFunc(s.causes, func(a, b *cause) int { return cmp.Or(b.count-a.count, cmp.Compare(a.kind, b.kind)) })
	return s.causes
}

// listNames joins the first names of so many.
func listNames(first []string, count int) string {
	names := strings.Join(first, ", ")
	if count > len(first) {
		names += fmt.Sprintf(" and %d more", count-len(first))
	}
	return names
}

func (c *cause) describe(to stream) string {
	names := listNames(slices.Sorted(slices.Values(c.names)), c.count)
	return fmt.Sprintf("  %s (%d): %s\n    %s\n", to.paint(red, printable.Line(c.kind)), c.count, printable.Line(names),
		printable.Line(fmt.Sprintf("%s: %.200s", c.names[0], c.example)))
}

func (s *Summary) describeTests() string {
	if s.Tests == 0 {
		return ""
	}
	text := fmt.Sprintf("%s: %d passed, %d failed", Plural(s.Tests, "test"), s.Tests-s.FailedTests-s.SkippedTests, s.FailedTests)
	if s.SkippedTests > 0 {
		text += fmt.Sprintf(", %d skipped", s.SkippedTests)
	}
	return text + "\n"
}

// Plural returns a count with its noun, as in "1 device" or "2 devices".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// formatDuration formats a duration, rounded for people to read.
func formatDuration(d time.Duration) string {
	if d < time.Minute {
		return fmt.Sprintf("%.2fs", d.Seconds())
	}
	return d.Round(time.Second).String()
}
