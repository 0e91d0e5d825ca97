package report

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/lua"
)

func changed(n int, hunks string) *Result {
	return newResult(n, lua.Result{Changed: true, Platform: "cisco_ios", Diff: &lua.Diff{Unified: hunks, Added: 1}}, nil)
}

func TestAHookGetsItsOwnEventWhateverTheLastOneRead(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for sh")
	}
	var said strings.Builder
	hook := &Hook{Flag: "--on-change", On: Changed, Console: NewConsole(&said, &said, noEnv)}
	hook.Command = `[ "$TELTOOL_NAME" = sw1 ] && exit 3; echo "$TELTOOL_EVENT $TELTOOL_ADDED"; cat`
	_, err := dispatch(hook, changed(1, strings.Repeat("+one\n", 100_000)), printed(2, "x"), changed(3, "+three\n"))
	wantText(t, fmt.Sprint(said.String(), err), "change 1\n--- a/sw3\n+++ b/sw3\n+three\n--on-change failed for sw1: exit status 3")

	hook = &Hook{Flag: "--on-change", On: Changed, Console: hook.Console, Command: "sleep 1000", Timeout: time.Millisecond}
	_, err = dispatch(hook, changed(1, ""), changed(2, ""), changed(3, ""), changed(4, ""), changed(5, ""))
	if text := fmt.Sprint(err); strings.Count(text, "stopped after 1ms") != maxHookTimeouts || !strings.HasSuffix(text, "not run for 2 more devices") {
		t.Error(err)
	}
}

func TestWebhookRetriesOnlyWhatMayPass(t *testing.T) {
	for _, c := range []struct {
		statuses []int
		want     string
	}{
		{[]int{503, 429, 200}, "<nil>"},
		{[]int{500, 500, 500}, "after 3 attempts: the server said 500"},
		{[]int{404}, "after 1 attempt: the server said 404"},
		{[]int{302}, "after 1 attempt: the server said 302"},
	} {
		posts := make(chan string, webhookAttempts+1)
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			var body struct{ Text string }
			_ = json.NewDecoder(r.Body).Decode(&body)
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(c.statuses[len(posts)])
			posts <- body.Text
		}))
		webhook, err := NewWebhook(server.URL+"/t0ken", "backup", true)
		must(t, err)
		webhook.pause = 0
		_, err = dispatch(webhook, printed(1, "quiet"))
		must(t, err)
		_, err = dispatch(webhook, changed(1, ""), newResult(2, lua.Result{}, fault.Errorf(fault.Auth, "``` <!channel>")))
		server.Close()
		if text := fmt.Sprint(err); !strings.Contains(text, c.want) || strings.Contains(text, "t0ken") || len(posts) != len(c.statuses) {
			t.Errorf("%v gives %d posts and %v", c.statuses, len(posts), err)
		}
		wantText(t, withoutTimes(<-posts), "`teltool backup`: 2 devices in T: 1 changed, 1 failed\n```\n"+
			"  auth (1): sw2\n    sw2: ''' &lt;!channel&gt;\n  changed (1): sw1 (+1 -0)\n```")
	}
}

func TestAWebhookThatHangsIsGivenUp(t *testing.T) {
	freed := make(chan struct{})
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { <-freed }))
	defer server.Close()
	defer close(freed)
	webhook, err := NewWebhook(server.URL, "backup", false)
	must(t, err)
	webhook.pause, webhook.client.Timeout = 0, time.Millisecond
	if _, err = dispatch(webhook, changed(1, "")); !strings.Contains(fmt.Sprint(err), "after 3 attempts") {
		t.Error(err)
	}
}

func TestAWebhookNeedsAWholeAddress(t *testing.T) {
	for _, address := range []string{"hooks/t0ken", "ftp://127.0.0.1/t0ken", "http://127.0.0.1:/t0ken"} {
		if _, err := NewWebhook(address, "backup", false); err == nil || strings.Contains(err.Error(), "t0ken") {
			t.Errorf("%s gives %v", address, err)
		}
	}
}

type stuck struct{ freed chan struct{} }

func (s stuck) Report(*Result) error { <-s.freed; return nil }
func (stuck) Finish(*Summary) error  { return nil }

func TestASlowReporterDelaysNoDevice(t *testing.T) {
	const manyResults = 10_000
	reporter := stuck{make(chan struct{})}
	d := Start(reporter)
	for n := range manyResults {
		d.Add(printed(n, "x"))
	}
	close(reporter.freed)
	if summary, err := d.Finish(); summary.Devices != manyResults || err != nil {
		t.Errorf("got %+v and %v", summary, err)
	}
}

func TestHTMLMasksOutputsAndShowsRows(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.html")
	report, err := NewHTML(path, "job")
	must(t, err)
	rows := newResult(3, lua.Result{Table: &lua.Table{Columns: []string{"mac"}, Rows: [][]lua.Cell{{{Text: "00:1b"}}}}}, nil)
	_, err = dispatch(report, printed(1, "@@ -1 +1 @@\n-snmp-server community s3cret RO\n+set psksecret s3cret\n"), changed(2, "@@ -0,0 +1,1 @@\n+new\n"), rows)
	must(t, err)
	written, _ := os.ReadFile(path)
	for _, want := range []string{"1 of 3 devices changed", "<ins>+new\n</ins>", "<del>-snmp-server community &lt;redacted&gt; RO", "<td>sw3<td>00:1b"} {
		if !strings.Contains(string(written), want) || strings.Contains(string(written), "s3cret") {
			t.Fatalf("wanted %q and no secret in\n%s", want, written)
		}
	}
}

func TestTestsOfOneNameStayApart(t *testing.T) {
	test := func(file, name string) Test { return Test{file, lua.TestResult{Name: name}} }
	names := distinctNames([]Test{test("a", "ntp"), test("a", "aaa"), test("a", "aaa"), test("b", "ntp")})
	wantText(t, strings.Join(names, "|"), "a: ntp|aaa|aaa (2)|b: ntp")
}

func TestOnlyWhatStaysOnADeviceCountsAsItsChange(t *testing.T) {
	applied := []lua.ChangeLine{{Text: "banner motd ^\nhello^"}}
	for want, change := range map[string]*lua.Change{
		"@@ -0,0 +1,2 @@\n+banner motd ^\n+hello^\n": {Applied: applied},
		"": {Applied: applied, RolledBack: true},
	} {
		wantText(t, newResult(1, lua.Result{Changed: true, Change: change}, nil).changes().Unified, want)
	}
}

func TestASampleNeverPassesARemovedLineOffAsNew(t *testing.T) {
	wantText(t, sampleOf("@@ -1 +1 @@\n-old\n+!\n+ new\n")+"|"+sampleOf("@@ -1 +1 @@\n same\n-old\n"), "new|removed: old")
}
