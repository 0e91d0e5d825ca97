package rollout

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

func TestAJournalThatWasNeverClosedTellsHowFarTheRunGot(t *testing.T) {
	j := &Journal{Root: t.TempDir(), Job: "push a"}
	defer j.Finish(nil) //nolint:errcheck // only so that Windows can remove the folder
	peertest.Check(t, j.Report(&report.Result{Name: "untouched", Status: report.OK}))
	if j.Written() {
		t.Error("a run that has changed nothing has a folder")
	}
	peertest.Check(t, j.For("cut").Before("first\n"))
	peertest.Check(t, j.For("cut").Note("send", lua.ChangeLine{Line: 2, Text: "vlan 7"}))
	peertest.Check(t, j.Report(&report.Result{Name: "failed", Status: report.Failed}))
	_, err := j.file.WriteString(`{"device":"cut","st`)
	peertest.Check(t, err)

	resumed := &Journal{Dir: j.Dir, Job: j.Job, Resumed: true}
	peertest.Check(t, resumed.For("cut").Before("second\n"))
	peertest.Check(t, resumed.Report(&report.Result{Name: "later", Status: report.Changed}))
	peertest.Check(t, resumed.Finish(nil))

	p, err := ReadProgress(j.Dir)
	peertest.Check(t, err)
	before, _ := os.ReadFile(filepath.Join(j.Dir, "before", "cut.cfg"))
	got := fmt.Sprintln(p.Job, p.Finished("untouched"), p.Finished("later"), p.Finished("cut"), p.Finished("failed"), p.CutOff("cut"), p.CutOff("failed"), string(before))
	if want := "push a true true false false send line 2, \"vlan 7\"  first\n\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestANewRunInTheSameFolderKeepsTheOld(t *testing.T) {
	dir := t.TempDir()
	for _, config := range []string{"old", "new"} {
		j := &Journal{Dir: dir, Job: config}
		peertest.Check(t, j.For("sw1").Before(config))
		peertest.Check(t, j.Finish(nil))
	}
	for pattern, want := range map[string]string{"before/sw1.cfg": "new", "*/before/sw1.cfg": "old"} {
		found, _ := filepath.Glob(filepath.Join(dir, pattern))
		if got, _ := os.ReadFile(strings.Join(found, "")); string(got) != want {
			t.Errorf("%s holds %q, want %q", pattern, got, want)
		}
	}
}

func TestNoLineIsSentUnnotedUnlessAWarningWillDo(t *testing.T) {
	if err := (&Journal{}).For("sw1").Note("send", lua.ChangeLine{}); err == nil {
		t.Error("no error without a folder")
	}
	warnings := 0
	j := (&Journal{Warn: func(error) { warnings++ }}).For("sw1")
	peertest.Check(t, j.Before("text"))
	peertest.Check(t, j.Note("send", lua.ChangeLine{}))
	if warnings != 1 {
		t.Errorf("%d warnings", warnings)
	}
}

func TestOnlyOldRunsArePruned(t *testing.T) {
	root, now := t.TempDir(), time.Now()
	add := func(name string, age time.Duration) {
		path := filepath.Join(root, now.Add(-age).UTC().Format(stampLayout)+name, journalFile)
		peertest.Check(t, os.Mkdir(filepath.Dir(path), 0o700))
		peertest.Check(t, os.WriteFile(path, nil, 0o600))
		peertest.Check(t, os.Chtimes(path, now, now.Add(-age)))
	}
	left := func(want int) {
		t.Helper()
		prune(root, now)
		if entries, _ := os.ReadDir(root); len(entries) != want {
			t.Errorf("%d are left, want %d", len(entries), want)
		}
	}
	add("-old", 2*maxAge)
	add(".renamed", 2*maxAge)
	add("-recent", 2*minAge)
	left(2)
	for i := range maxRuns + 1 {
		add(fmt.Sprint("-", i), 0)
	}
	left(maxRuns + 2)
}

func FuzzReadProgress(f *testing.F) {
	f.Add(`{"step":"start","version":1,"job":"push a"}` + "\n" + `{"device":"a","step":"send","line":1}`)
	f.Fuzz(func(t *testing.T, journal string) {
		if p, err := readProgress(strings.NewReader(journal)); err == nil && p.Job == "" {
			t.Error("a journal without a start was accepted")
		}
	})
}
