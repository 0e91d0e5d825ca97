package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/peertest"
)

// backUp is a run in which one device has changed. An empty text is a failure.
func backUp(folder Folder, options RunOptions, device, text string) error {
	run, err := folder.Begin(options)
	if err != nil {
		return err
	}
	result := &report.Result{Name: device, Platform: "frr", Status: report.Changed}
	if text == "" {
		result.Fail(fault.Errorf(fault.Connect, "down"))
	} else if err = run.Replace(device, text, ""); err != nil {
		result.Fail(err)
	}
	return errors.Join(err, run.Report(result), run.Finish(nil))
}

func gitFolder(t *testing.T) Folder {
	peertest.Need(t, "git", "git")
	return Backups(t.TempDir())
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, wanted an error with %q", err, part)
	}
}

func history(t *testing.T, folder Folder) string {
	log, err := folder.git("", "log", "--patch", "--reverse", "--format=")
	peertest.Check(t, err)
	return log
}

func TestALockedRepositoryLosesNoStoredVersion(t *testing.T) {
	folder, git := gitFolder(t), RunOptions{Git: true}
	lock := filepath.Join(folder.Dir, ".git", "index.lock")
	peertest.Check(t, errors.Join(backUp(folder, git, "sw", "night1\n"), os.WriteFile(lock, nil, 0o600)))
	wantError(t, backUp(folder, git, "sw", "night2\n"), "stored, but not committed")
	peertest.Check(t, os.Chtimes(folder.Path("sw"), time.Time{}, time.Now().AddDate(0, 0, -1)))
	wantError(t, backUp(folder, git, "sw", "night3\n"), "is not replaced")
	peertest.Check(t, errors.Join(os.Remove(lock), backUp(folder, git, "sw", "night4\n")))
	if log := history(t, folder); !strings.Contains(log, "-night1\n+night2\n") || !strings.Contains(log, "-night2\n+night4\n") {
		t.Error(log)
	}
}

func TestGitSeesAnOldFileMasked(t *testing.T) {
	folder := gitFolder(t)
	peertest.Check(t, backUp(folder, RunOptions{}, "sw", "key s3cret\n"))
	run, err := folder.Begin(RunOptions{Git: true})
	peertest.Check(t, errors.Join(err, run.Replace("sw", "new\n", "key *\n")))
	if log := history(t, folder); strings.Contains(log, "s3cret") || !strings.Contains(log, "+key *") {
		t.Error(log)
	}
}

func TestShardsTakeTurns(t *testing.T) {
	const shards = 6
	folder := gitFolder(t)
	var runs sync.WaitGroup
	for shard := range shards {
		runs.Go(func() {
			if err := backUp(folder, RunOptions{Git: true}, fmt.Sprint("sw", shard), "text\n"); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	records, err := folder.readRecords()
	visible, _ := folder.git("", "status", "--porcelain")
	if commits := strings.Count(history(t, folder), "+text"); commits != shards || len(records) != shards || visible != "" {
		t.Errorf("%d commits, %d records (%v), and git sees %q", commits, len(records), err, visible)
	}
}

func TestAHalfMadeRepositoryIsFinished(t *testing.T) {
	for _, left := range [][]string{{"hooks/x.sample"}, {"HEAD", "config", "config.lock", "refs/heads/"}, {"HEAD.lock", "objects/"}} {
		folder := gitFolder(t)
		for _, name := range left {
			peertest.Check(t, os.MkdirAll(filepath.Join(folder.Dir, ".git", filepath.Dir(name)), 0o700))
			if !strings.HasSuffix(name, "/") {
				peertest.Check(t, os.WriteFile(filepath.Join(folder.Dir, ".git", name), nil, 0o600))
			}
		}
		peertest.Check(t, backUp(folder, RunOptions{Git: true}, "sw", "text\n"))
		if log := history(t, folder); !strings.Contains(log, "+text") {
			t.Errorf("after %v: %s", left, log)
		}
		peertest.Check(t, os.WriteFile(filepath.Join(folder.Dir, ".git", "HEAD"), nil, 0o600))
		wantError(t, backUp(folder, RunOptions{Git: true}, "sw", "more\n"), "may hold history")
	}
}

func TestARefusedRepositoryStartsNoOther(t *testing.T) {
	parent := gitFolder(t)
	peertest.Check(t, backUp(parent, RunOptions{Git: true}, "sw", "text\n"))
	t.Setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	below := Backups(filepath.Join(parent.Dir, "below"))
	for _, folder := range []Folder{parent, below} {
		wantError(t, backUp(folder, RunOptions{Git: true}, "sw", "more\n"), "safe.directory")
	}
	if _, err := os.Stat(filepath.Join(below.Dir, ".git")); err == nil {
		t.Error("there is a nested repository")
	}
}

func TestHealthFollowsTheRuns(t *testing.T) {
	folder := Backups(t.TempDir())
	oslo, bergen := RunOptions{Inventory: "oslo", Listed: []string{"a", "b", "c"}}, RunOptions{Inventory: "bergen", Listed: []string{"d"}}
	want := func(listed []string, staleBefore time.Time, wanted string) {
		t.Helper()
		statuses, err := folder.Statuses(listed, staleBefore)
		var got []string
		for _, s := range statuses {
			got = append(got, fmt.Sprint(s.Name, ":", s.Health, ":", s.Failures))
		}
		if strings.Join(got, " ") != wanted {
			t.Errorf("got %v and %v, wanted %s", got, err, wanted)
		}
	}
	peertest.Check(t, errors.Join(backUp(folder, oslo, "a", "x"), backUp(folder, oslo, "b", ""), backUp(folder, oslo, "b", ""),
		backUp(folder, oslo, "c", "x"), backUp(folder, bergen, "d", "x")))
	want(nil, time.Time{}, "b:failing:2 a:ok:0 c:ok:0 d:ok:0")
	oslo.Listed = oslo.Listed[:2]
	peertest.Check(t, backUp(folder, oslo, "b", "x"))
	want(nil, time.Time{}, "c:unlisted:0 a:ok:0 b:ok:0 d:ok:0")
	peertest.Check(t, os.Remove(folder.Path("c")))
	want([]string{"a", "b", "e"}, time.Now().Add(time.Hour), "e:missing:0 a:stale:0 b:stale:0 d:unlisted:0")
}

func TestAnUnreadableStateLosesNoBackup(t *testing.T) {
	folder := Backups(t.TempDir())
	peertest.Check(t, backUp(folder, RunOptions{}, "sw", "1"))
	const newer = `{"devices":[],"version":2}`
	peertest.Check(t, os.WriteFile(folder.statePath(), []byte(newer), 0o600))
	wantError(t, backUp(folder, RunOptions{}, "sw", "2"), "only a newer teltool")
	state, _ := os.ReadFile(folder.statePath())
	if stored, _ := os.ReadFile(folder.Path("sw")); string(state) != newer || string(stored) != "2" {
		t.Errorf("the state is %q, and the backup %q", state, stored)
	}
	peertest.Check(t, os.WriteFile(folder.statePath(), []byte("{"), 0o600))
	wantError(t, backUp(folder, RunOptions{}, "sw", "3"), "a new one is begun")
	peertest.Check(t, backUp(folder, RunOptions{}, "sw", "4"))
}

func FuzzState(f *testing.F) {
	f.Add(`{"version":1,"devices":{"sw":{"failures":2,"last_success":"2026-03-01T00:00:00Z"}}}`)
	f.Add(`{"version":1,"devices":null}`)
	f.Fuzz(func(t *testing.T, text string) {
		if records, err := parseState([]byte(text)); (records == nil) == (err == nil) {
			t.Errorf("got %v and %v", records, err)
		}
	})
}
