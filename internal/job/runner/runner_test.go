package runner

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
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

// devices returns sw1 to swN. The scripts here connect to none of them.
func devices(t testing.TB, n int) []*inventory.Device {
	inv, err := inventory.New(inventory.Defaults{Options: endpoint.Defaults()}, func(name string) (string, error) { return name, nil })
	must(t, err)
	for i := range n {
		must(t, inv.Add("test", []string{"name", "host"}, []string{fmt.Sprint("sw", i+1), "127.0.0.1"}))
	}
	return inv.Devices
}

// A bench is a Runner whose console is kept.
type bench struct {
	Runner
	stdout, stderr strings.Builder
}

func newBench(t testing.TB, workers int, sources ...string) *bench {
	b := &bench{}
	b.Workers, b.Job.Name = workers, "job"
	b.Keyring = inventory.NewKeyring(noEnv, inventory.Fallback{}, inventory.Fallback{})
	b.Logs = Logs{Console: report.NewConsole(&b.stdout, &b.stderr, noEnv), Named: true}
	for i, source := range sources {
		name := fmt.Sprintf("%c.lua", 'a'+i)
		script, err := lua.Compile(name, []byte(source))
		must(t, err)
		b.Job.Scripts = append(b.Job.Scripts, Script{name, script})
	}
	return b
}

// reporterFunc is a Reporter with nothing to finish.
type reporterFunc func(*report.Result)

func (f reporterFunc) Report(r *report.Result) error { f(r); return nil }
func (reporterFunc) Finish(*report.Summary) error    { return nil }

// outcomes runs the job, and returns each device's name, status and kind in the order of their ending.
func (b *bench) outcomes(ctx context.Context, t *testing.T, n int) string {
	t.Helper()
	var outcomes []string
	b.Reporters = append(b.Reporters, reporterFunc(func(r *report.Result) {
		outcome := r.Name + " " + string(r.Status)
		if r.Err != nil {
			outcome += " " + r.Err.Kind
		}
		outcomes = append(outcomes, outcome)
	}))
	_, err := b.Run(ctx, devices(t, n))
	must(t, err)
	return strings.Join(outcomes, ", ")
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%.2000s\nwant:\n%.2000s", got, want)
	}
}

func TestMaxFailuresSkipsTheRest(t *testing.T) {
	b := newBench(t, 1, `assert(target.name == "sw2") return { changed = true }`)
	b.MaxFailures = 2
	wantText(t, b.outcomes(t.Context(), t, 4), "sw1 failed script, sw2 changed, sw3 failed script, sw4 skipped")
}

func TestAHangOrAPanicHoldsUpNoOther(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	b := newBench(t, 2, `while target.name == "sw1" or target.name == "sw4" do arg.params(target.name) end`)
	var looping sync.WaitGroup
	looping.Add(2)
	b.Job.Params = func(d *inventory.Device) any {
		if d.Name == "sw2" {
			panic("a bug")
		}
		once := sync.OnceFunc(looping.Done)
		return lua.Func(func(context.Context, ...string) (any, error) { once(); return nil, nil })
	}
	go func() { looping.Wait(); interrupt() }()
	got := b.outcomes(ctx, t, 5)
	if !strings.HasPrefix(got, "sw2 failed script, sw3 ok, ") || strings.Count(got, "failed cancelled") != 2 || !strings.Contains(got, "sw5 skipped") {
		t.Error(got)
	}
}

func TestDeadlineIsForEachDevice(t *testing.T) {
	b := newBench(t, 1, `sleep(math.huge)`)
	b.Deadline, b.Reporters = 20*time.Millisecond, []report.Reporter{report.Text{Console: b.Logs.Console}}
	wantText(t, b.outcomes(t.Context(), t, 2), "sw1 failed timeout, sw2 failed timeout")
	if !strings.Contains(b.stderr.String(), "the --deadline of 20ms passed") {
		t.Error(b.stderr.String())
	}
}

func TestNoScriptFollowsARefusedPassword(t *testing.T) {
	b := newBench(t, 1, `error({ kind = target.name == "sw1" and "auth" or "closed", message = "no" })`, `print(target.name)`)
	b.Reporters = []report.Reporter{report.Text{Console: b.Logs.Console}}
	wantText(t, b.outcomes(t.Context(), t, 2), "sw1 failed auth, sw2 failed closed")
	wantText(t, b.stdout.String(), "sw2\n")
}

func TestLargeOutputWaitsOnDiskAndIsNotInterleaved(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	b := newBench(t, 3, `for _ = 1, 600 do print(target.name:rep(333)) end`)
	var want strings.Builder
	b.Reporters = []report.Reporter{report.Text{Console: b.Logs.Console}, reporterFunc(func(r *report.Result) {
		want.WriteString(strings.Repeat(strings.Repeat(r.Name, 333)+"\n", 600))
	})}
	b.outcomes(t.Context(), t, 3)
	wantText(t, b.stdout.String(), want.String())
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestOutputThatCannotBeHeldFailsTheDevice(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	b := newBench(t, 1, `pcall(print, ("x"):rep(2^20))`)
	wantText(t, b.outcomes(t.Context(), t, 1), "sw1 failed script")
}

func BenchmarkRunner(b *testing.B) {
	fleet := devices(b, 1000)
	for b.Loop() {
		run := newBench(b, 64, `print(target.name)`)
		run.Reporters = []report.Reporter{report.JSON{Console: report.NewConsole(io.Discard, io.Discard, noEnv)}}
		_, err := run.Run(b.Context(), fleet)
		must(b, err)
	}
}
