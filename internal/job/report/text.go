package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/lua"
)

// Layout says what a job's results are, and so what belongs on standard output.
type Layout int

const (
	// Printed is for a user's script. What it prints is the result, and reaches
	// anything but a terminal byte for byte.
	Printed Layout = iota
	// Headed puts each device's output under its name.
	Headed
	// Statuses has a line for each device and test, and then what was printed.
	Statuses
	// Diagnostics leaves standard output to another report.
	Diagnostics
)

// Text is the report for people.
type Text struct {
	Console *Console
	Layout  Layout
	// Alone says that just one run was asked for, which needs no heading or summary.
	Alone bool
	// OnlyFailedTests leaves out the lines of the others.
	OnlyFailedTests bool
}

// Report prints one device's lines together.
func (t Text) Report(r *Result) error {
	if quiet := r.Output.size == 0 && r.crash == nil && len(r.Warnings) == 0; quiet && t.Layout != Statuses && !t.Console.err.terminal {
		t.Console.note(t.statusLines(r, t.Console.err))
		return nil
	}
	return t.Console.write(func(stdout, stderr stream) (err error) {
		t.Console.progress.advance(r.Status)
		switch {
		case t.Layout == Statuses:
			_, err = io.WriteString(stdout, t.statusLines(r, stdout))
		case t.Console.progress == nil || t.Layout == Printed && r.Output.size > 0:
			stderr.print(t.statusLines(r, stderr))
		}
		if t.Layout != Diagnostics && r.Output.size > 0 {
			err = cmp.Or(err, t.printOutput(r, stdout))
		}
		stderr.print(diagnostics(r, stderr))
		if err != nil {
			return fmt.Errorf("writing the results: %w", err)
		}
		return nil
	})
}

// Finish prints the summary.
func (t Text) Finish(s *Summary) error {
	t.Console.stopProgress()
	return t.Console.write(func(_, stderr stream) error {
		stderr.print(s.tests.describe(stderr) + s.describeTests())
		if !t.Alone {
			stderr.print(s.describeDevices(stderr))
		}
		return nil
	})
}

func (t Text) statusLines(r *Result, to stream) string {
	var lines strings.Builder
	line := func(c colour, word, subject string) {
		fmt.Fprintf(&lines, "%s%*s%s\n", to.paint(c, word), max(len(Changed)+1-len(word), 1), "", printable.Line(subject))
	}
	device := ""
	if r.Host != "" {
		device = r.Name + ": "
	}
	for _, test := range r.Tests {
		subject := fmt.Sprintf("%s%s: %s (%s)", device, test.File, test.Name, formatDuration(test.Duration))
		switch {
		case test.Failure != nil:
			line(red, "FAIL", subject)
			const margin = "        "
			fmt.Fprintln(&lines, margin+indent(describe(test.Failure), margin))
		case t.OnlyFailedTests:
		case test.SkipReason != "":
			line(cyan, "SKIP", subject+": "+test.SkipReason)
		default:
			line(green, "PASS", subject)
		}
	}
	switch {
	case len(r.Tests) > 0 && r.crash == nil && r.Change == nil, r.Host == "", t.Alone && t.Layout != Statuses:
	case r.Status == Skipped:
		line(r.Status.colour(), string(r.Status), r.Name)
	case r.wouldChange():
		line(r.Status.colour(), string(r.Status), r.Name+" ("+formatDuration(r.Duration)+", only checked)")
	default:
		line(r.Status.colour(), string(r.Status), r.Name+" ("+formatDuration(r.Duration)+")")
	}
	return lines.String()
}

func (t Text) printOutput(r *Result, stdout stream) error {
	buffered := bufio.NewWriter(stdout) // which keeps the first error for Flush
	if t.Layout == Headed && !t.Alone {
		fmt.Fprintln(buffered, stdout.paint(bold, "== "+printable.Line(r.Name)+" =="))
	}
	var err error
	if t.Layout == Printed && !stdout.terminal {
		_, err = io.Copy(buffered, r.Output.reader())
	} else {
		escaper := printable.NewWriter(buffered)
		_, err = io.Copy(escaper, r.Output.reader())
		err = cmp.Or(err, escaper.Flush())
	}
	if r.Output.endsMidLine() {
		fmt.Fprintln(buffered)
	}
	return cmp.Or(err, buffered.Flush())
}

// diagnostics returns the warnings, and any failure that no test has shown.
func diagnostics(r *Result, to stream) string {
	var text strings.Builder
	name := "teltool"
	if r.Host != "" {
		name = printable.Line(r.Name)
	}
	for _, warning := range r.Warnings {
		fmt.Fprintf(&text, "%s: %s %s\n", name, to.paint(yellow, "warning:"), indent(warning, "  "))
	}
	if r.crash != nil {
		fmt.Fprintf(&text, "%s: %s\n", to.paint(red, name), indent(describe(r.crash), "  "))
	}
	return text.String()
}

func describe(failure *lua.Error) string {
	if failure.Kind == string(fault.Script) {
		return failure.Message
	}
	return failure.Kind + ": " + failure.Message
}

// indent escapes control characters and indents the lines, so that text cannot look like a
// line of the report.
func indent(text, margin string) string {
	return strings.ReplaceAll(printable.Text(strings.TrimRight(text, "\n")), "\n", "\n"+margin)
}
