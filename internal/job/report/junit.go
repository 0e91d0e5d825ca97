package report

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/lua"
)

// maxJUnitOutput is how much of each device's output the report holds.
const maxJUnitOutput = 64 << 10

// JUnit is the report for CI servers: a suite for each device, with a case for
// each test, or else one for the job.
type JUnit struct {
	path, job string
	suites    Spool // they wait here for the totals, which come before them
	totals    junitCounts
}

type (
	junitCounts struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
		Skipped  int `xml:"skipped,attr"`
	}
	junitSuite struct {
		XMLName xml.Name `xml:"testsuite"`
		Name    string   `xml:"name,attr"`
		Host    string   `xml:"hostname,attr,omitempty"`
		junitCounts
		Seconds  float64     `xml:"time,attr"`
		Cases    []junitCase `xml:"testcase"`
		Output   string      `xml:"system-out,omitempty"`
		Warnings string      `xml:"system-err,omitempty"`
	}
	junitCase struct {
		Class   string        `xml:"classname,attr"`
		Name    string        `xml:"name,attr"`
		File    string        `xml:"file,attr,omitempty"`
		Seconds float64       `xml:"time,attr"`
		Failure *junitProblem `xml:"failure"`
		Skipped *junitProblem `xml:"skipped"`
	}
	junitProblem struct {
		Kind    string `xml:"type,attr,omitempty"`
		Message string `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
)

// NewJUnit starts a report. Until Finish, the file shows a failure, so that a killed run
// does not leave the previous run's report in place.
func NewJUnit(path, job string) (*JUnit, error) {
	if replaceable, err := checkReportPath("--junit", path); !replaceable {
		return &JUnit{path: path, job: job}, err
	}
	unfinished, result := &JUnit{path: path, job: job}, &Result{Name: "teltool"}
	result.Fail(&lua.Error{Kind: "cancelled", Message: "the run did not finish"})
	return &JUnit{path: path, job: job}, cmp.Or(unfinished.Report(result), unfinished.Finish(&Summary{}))
}

// checkReportPath also reports whether the file can be written twice, as a pipe cannot.
func checkReportPath(flag, path string) (replaceable bool, err error) {
	if path == "-" || os.IsPathSeparator(path[len(path)-1]) {
		return false, fmt.Errorf("%s needs the name of a file, and %q is none", flag, path)
	}
	info, err := os.Stat(path)
	return err != nil || info.Mode().IsRegular() || info.IsDir(), nil
}

// Report adds the device's suite.
func (j *JUnit) Report(r *Result) error {
	name := printable.Line(r.Name)
	suite := junitSuite{
		Name: name, Host: r.Host, Seconds: seconds(r.Duration),
		Warnings: printable.Text(strings.Join(r.Warnings, "\n")),
	}
	for at, testName := range distinctNames(r.Tests) { // CI servers merge the cases that share a class and a name.
		test := r.Tests[at]
		c := junitCase{name, printable.Line(testName), test.File, seconds(test.Duration), newJUnitProblem(test.Failure), nil}
		if test.SkipReason != "" {
			c.Skipped = &junitProblem{Message: printable.Line(test.SkipReason)}
		}
		suite.add(c)
	}
	if r.Status == Skipped {
		suite.add(junitCase{Class: name, Name: j.job, Skipped: &junitProblem{Message: r.SkipReason}})
	} else if r.crash != nil || len(r.Tests) == 0 {
		suite.add(junitCase{Class: name, Name: j.job, Seconds: suite.Seconds, Failure: newJUnitProblem(r.crash)})
	}
	output, err := io.ReadAll(io.LimitReader(r.Output.reader(), maxJUnitOutput))
	if suite.Output = printable.Text(string(output)); r.Output.size > maxJUnitOutput {
		suite.Output += fmt.Sprintf("\n[and %d bytes more]\n", r.Output.size-maxJUnitOutput)
	}

	j.totals.Tests += suite.Tests
	j.totals.Failures += suite.Failures
	j.totals.Skipped += suite.Skipped
	encoded, encodeErr := xml.MarshalIndent(suite, "  ", "  ")
	_, writeErr := j.suites.Write(append(encoded, '\n'))
	return cmp.Or(err, encodeErr, writeErr)
}

// Finish writes the file.
func (j *JUnit) Finish(s *Summary) error {
	defer j.suites.discard()
	if j.suites.err != nil {
		return j.suites.err
	}
	head := fmt.Sprintf(`%s<testsuites name="teltool" tests="%d" failures="%d" errors="0" skipped="%d" time="%.3f">`+"\n",
		xml.Header, j.totals.Tests, j.totals.Failures, j.totals.Skipped, s.Duration.Seconds())
	return files.CopyAtomic(j.path, io.MultiReader(strings.NewReader(head), j.suites.reader(), strings.NewReader("</testsuites>\n")))
}

func (s *junitSuite) add(c junitCase) {
	s.Cases = append(s.Cases, c)
	s.Tests++
	if c.Failure != nil {
		s.Failures++
	} else if c.Skipped != nil {
		s.Skipped++
	}
}

func newJUnitProblem(failure *lua.Error) *junitProblem {
	if failure == nil {
		return nil
	}
	text := printable.Text(failure.Message)
	first, _, _ := strings.Cut(text, "\n")
	return &junitProblem{printable.Line(failure.Kind), first, text}
}
