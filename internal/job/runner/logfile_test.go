package runner

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

// writeLogs is one run for the device sw1.
func writeLogs(t *testing.T, dir, log, cast string) {
	var env lua.Env
	logs := deviceLogs{Logs: Logs{Dir: dir, Cast: true}, name: "sw1"}
	if err := logs.open(&env); err != nil {
		t.Error(err)
		return
	}
	if err := logs.record(&env, 0); err != nil {
		t.Error(err)
		return
	}
	fmt.Fprint(env.Transcript, log)
	fmt.Fprint(env.Cast, "header\n"+cast)
	if err := logs.close(); err != nil {
		t.Error(err)
	}
}

// contents returns the text of each plain file under dir that has the extension, in the order of their paths.
func contents(t *testing.T, dir, extension string) (texts []string) {
	peertest.Check(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || filepath.Ext(path) != extension {
			return err
		}
		text, err := os.ReadFile(path)
		texts = append(texts, strings.TrimPrefix(string(text), "header\n"))
		return err
	}))
	return texts
}

func TestTheLatestLogsAreKept(t *testing.T) {
	dir := t.TempDir()
	var written []string
	for run := range maxEarlier + 3 {
		written = append(written, fmt.Sprint("run ", run))
		writeLogs(t, dir, written[run], written[run])
		writeLogs(t, dir, "", "") // a dry run
		for _, name := range []string{"sw1.log", "sw1.cast"} {
			peertest.Check(t, os.Chtimes(filepath.Join(dir, name), time.Time{}, time.Unix(1e9+int64(run), 0)))
		}
	}
	for _, extension := range []string{".log", ".cast"} {
		if got := contents(t, dir, extension); !slices.Equal(got, written[2:]) {
			t.Errorf("%s: %q", extension, got)
		}
	}
}

func TestRunsAtOnceKeepEachOthersLogs(t *testing.T) {
	dir := t.TempDir()
	var runs sync.WaitGroup
	var written []string
	for run := range 10 {
		text := fmt.Sprint("run ", run)
		written = append(written, text)
		runs.Go(func() { writeLogs(t, dir, text, text) })
	}
	runs.Wait()
	if got := slices.Sorted(slices.Values(contents(t, dir, ".log"))); !slices.Equal(got, written) {
		t.Errorf("%q", got)
	}
}

func TestALogHoldsNoControlCharacters(t *testing.T) {
	dir := t.TempDir()
	writeLogs(t, dir, "a\b\a\u009b\tb\n\r", "")
	if got := contents(t, dir, ".log"); !slices.Equal(got, []string{`a\x08\x07\u009b` + "\tb\n" + `\r`}) {
		t.Errorf("%q", got)
	}
}
