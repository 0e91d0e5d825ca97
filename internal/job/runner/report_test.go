package runner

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

	"github.com/teltool/teltool/lua"
)

func withoutTimes(text string) string {
	return regexp.MustCompile(`\d+\.\d\ds`).ReplaceAllString(text, "T")
}

func TestSummaryGroupsFailuresByCause(t *testing.T) {
	b := newBench(t, 1, `
		local n = tonumber(target.name:sub(3))
		if n == 1 then error({ kind = "auth", message = "refused\nfor good" }, 0) end
		if n == 2 then return { changed = true, warnings = { "odd" } } end
		error({ kind = "connect", message = "down" })`)
	b.MaxFailures, b.Reporters = 23, []Reporter{Text{Console: b.Logs.Console, Layout: Statuses}}
	b.outcomes(t.Context(), t, 25)
	_, summary, _ := strings.Cut(withoutTimes(b.stderr.String()), "25 devices")
	wantText(t, summary, ` in T: 1 changed, 23 failed, 1 skipped, 1 with warnings
  connect (22): sw10, sw11, sw12, sw13, sw14, sw15, sw16, sw17, sw18, sw19, sw20, sw21, sw22, sw3, sw4, sw5, sw6, sw7, sw8, sw9 and 2 more
    sw3: a.lua:5: down
  auth (1): sw1
    sw1: a.lua:3: refused
  skipped (1): --max-failures 23 was reached
`)
	if got := withoutTimes(b.stdout.String()); !strings.HasPrefix(got, "failed  sw1 (T)\nchanged sw2 (T)\n") || !strings.HasSuffix(got, "skipped sw25\n") {
		t.Error(got)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space") }

func TestLostResultsAreAnErrorButStopNoDevice(t *testing.T) {
	console := NewConsole(fullDisk{}, fullDisk{}, noEnv)
	for _, reporter := range []Reporter{JSON{console}, Text{Console: console}} {
		b := newBench(t, 1, `print("x")`)
		b.Reporters = []Reporter{reporter}
		summary, err := b.Run(t.Context(), devices(t, 2))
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
		r.fail(failure)
		fmt.Fprint(&r.output, text)
		defer r.output.discard()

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

	b := newBench(t, 1, `
		if target.name == "sw2" then return print(("x"):rep(2^20)) end
		test("good", function() end)
		test("bad", function() error("no") end)
		assert(target.name == "sw1")`)
	b.MaxFailures, b.Reporters = 2, []Reporter{junit}
	b.outcomes(t.Context(), t, 4)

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
