package report

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/lua"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func noEnv(string) string { return "" }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%.2000s\nwant:\n%.2000s", got, want)
	}
}

// newResult returns the result of device swN, whose one script ended as given.
func newResult(n int, outcome lua.Result, err error) *Result {
	r := &Result{Name: fmt.Sprint("sw", n), Host: "127.0.0.1", Status: OK}
	r.AddScript("a.lua", outcome, err)
	return r
}

func skipped(n int, reason string) *Result {
	return &Result{Name: fmt.Sprint("sw", n), Host: "127.0.0.1", Status: Skipped, SkipReason: reason}
}

func printed(n int, output string) *Result {
	r := newResult(n, lua.Result{}, nil)
	fmt.Fprint(&r.Output, output)
	return r
}

func dispatch(reporter Reporter, results ...*Result) (*Summary, error) {
	d := Start(reporter)
	for _, r := range results {
		d.Add(r)
	}
	return d.Finish()
}

func withoutTimes(text string) string {
	return regexp.MustCompile(`\d+\.\d\ds`).ReplaceAllString(text, "T")
}

func TestSummaryGroupsFailuresByCause(t *testing.T) {
	results := []*Result{
		newResult(1, lua.Result{}, fault.Errorf(fault.Auth, "refused\nfor good")),
		newResult(2, lua.Result{Changed: true, Warnings: []string{"odd"}}, nil),
	}
	for n := 3; n < 25; n++ {
		results = append(results, newResult(n, lua.Result{}, fault.Errorf(fault.Connect, "down")))
	}
	results = append(results, skipped(25, "--max-failures 23 was reached"))
	var stdout, stderr strings.Builder
	_, err := dispatch(Text{Console: NewConsole(&stdout, &stderr, noEnv), Layout: Statuses}, results...)
	must(t, err)
	_, summary, _ := strings.Cut(withoutTimes(stderr.String()), "25 devices")
	wantText(t, summary, ` in T: 1 changed, 23 failed, 1 skipped, 1 with warnings
  connect (22): sw10, sw11, sw12, sw13, sw14, sw15, sw16, sw17, sw18, sw19, sw20, sw21, sw22, sw3, sw4, sw5, sw6, sw7, sw8, sw9 and 2 more
    sw3: down
  auth (1): sw1
    sw1: refused
  skipped (1): --max-failures 23 was reached
`)
	if got := withoutTimes(stdout.String()); !strings.HasPrefix(got, "failed  sw1 (T)\nchanged sw2 (T)\n") || !strings.HasSuffix(got, "skipped sw25\n") {
		t.Error(got)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space") }

func TestLostResultsAreAnErrorButStopNoDevice(t *testing.T) {
	console := NewConsole(fullDisk{}, fullDisk{}, noEnv)
	for _, reporter := range []Reporter{JSON{console}, Text{Console: console}} {
		summary, err := dispatch(reporter, printed(1, "x\n"), printed(2, "x\n"))
		wantText(t, fmt.Sprint(summary.Devices, summary.Failed, err), "2 0 writing the results: no space")
	}
}

// FuzzReports checks that each report stays valid and harmless whatever a device sent.
func FuzzReports(f *testing.F) {
	f.Add("plain <&\"> ]]>")
	f.Add("\x1b[2J\a\x00\x7f\u009b\r\n\r\b")
	f.Add("\xff\xfe\xe2\x9b \ufffe\uffff\xed\xa0\x80")
	f.Add(strings.Repeat("a⛔😀", 2000))
	f.Fuzz(func(t *testing.T, text string) {
		failure := &lua.Error{Kind: text, Message: text}
		r := &Result{Name: text, Host: "h", Warnings: []string{text}, Tests: []Test{{text, lua.TestResult{Name: text, Failure: failure}}}}
		r.Fail(failure)
		fmt.Fprint(&r.Output, text)
		defer r.Output.discard()

		var forPeople, forPrograms strings.Builder
		path := filepath.Join(t.TempDir(), "report.xml")
		var summary Summary
		summary.add(r)
		for _, reporter := range []Reporter{
			Text{Console: NewConsole(&forPeople, &forPeople, noEnv), Layout: Headed},
			JSON{NewConsole(&forPrograms, &forPrograms, noEnv)},
			&JUnit{path: path},
		} {
			must(t, errors.Join(reporter.Report(r), reporter.Finish(&summary)))
		}

		if strings.ContainsFunc(forPeople.String()+forPrograms.String(), func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }) {
			t.Errorf("a control character is in %q or %q", forPeople.String(), forPrograms.String())
		}
		var line struct{ Name, Output string }
		must(t, json.Unmarshal([]byte(forPrograms.String()), &line))
		if valid := string([]rune(text)); line.Output != valid || line.Name != valid || strings.Count(forPrograms.String(), "\n") != 1 {
			t.Errorf("%q became %q", text, forPrograms.String())
		}
		if report := readJUnit(t, path); report.Tests != 2 || report.Failures != 2 {
			t.Errorf("got %+v", report)
		}
	})
}

func TestJSONSplitsNoCharacter(t *testing.T) {
	var got strings.Builder
	must(t, escapeJSON(&got, iotest.OneByteReader(strings.NewReader("é⛔😀\n\xe2\x9b"))))
	wantText(t, got.String(), `é⛔😀\n\ufffd\ufffd`)
}

type junitReport struct {
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

func readJUnit(t *testing.T, path string) (report junitReport) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	must(t, xml.Unmarshal(data, &report))
	return report
}

func TestJUnit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "report.xml")
	junit, err := NewJUnit(path, "job")
	must(t, err)
	if unfinished := readJUnit(t, path); unfinished.Failures != 1 {
		t.Errorf("an unfinished report reads %+v", unfinished)
	}

	tests := lua.Result{Tests: []lua.TestResult{{Name: "good"}, {Name: "bad", Failure: &lua.Error{Message: "no"}}}}
	_, err = dispatch(junit,
		newResult(1, tests, lua.ErrTestFailed), printed(2, strings.Repeat("x", 1<<20)+"\n"),
		newResult(3, tests, errors.New("assertion failed")), skipped(4, "too many failed"))
	must(t, err)

	report, got := readJUnit(t, path), ""
	for _, suite := range report.Suites {
		for _, c := range suite.Cases {
			got += fmt.Sprintln(c.Class, c.Name, c.Failure != nil, c.Skipped != nil)
		}
	}
	wantText(t, fmt.Sprint(got, report.junitCounts), `sw1 good false false
sw1 bad true false
sw2 job false false
sw3 good false false
sw3 bad true false
sw3 job true false
sw4 job false true
{7 3 0 1}`)
	if output := report.Suites[1].Output; !strings.HasSuffix(output, "x\n[and 983041 bytes more]\n") {
		t.Errorf("the output ends in %q", output[len(output)-40:])
	}
}
