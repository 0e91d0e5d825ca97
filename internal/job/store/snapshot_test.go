package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/peertest"
)

func TestABackupIsFoundByRevisionDateAndAge(t *testing.T) {
	peertest.Need(t, "git", "git")
	folder := Backups(t.TempDir())
	for at, night := range []time.Time{time.Date(2020, 3, 1, 23, 0, 0, 0, time.Local), time.Now().AddDate(0, 0, -3)} {
		t.Setenv("GIT_COMMITTER_DATE", night.Format(time.RFC3339))
		peertest.Check(t, backUp(folder, RunOptions{Git: true}, "a/b", []string{"first\n", "second\n"}[at]))
	}
	peertest.Check(t, os.WriteFile(filepath.Join(folder.Dir, "a%2Fb.cfg"), []byte("third\n"), 0o600))
	for when, want := range map[string]string{
		"": "third\n", "HEAD": "second\n", "HEAD~1": "first\n", "2d": "second\n", "1w": "first\n", "2020-03-01": "first\n",
		"2020-03-01 22:00": "starts after", "--all": "is not a revision",
	} {
		var backup Backup
		snapshot, err := folder.At(when)
		if err == nil {
			backup, err = snapshot.Backup("a/b")
			if _, err := snapshot.Backup("other"); !errors.Is(err, ErrNoBackup) {
				t.Errorf("at %q, a device without a backup gives %v", when, err)
			}
		}
		if backup.Text != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("at %q: got %q and %v, wanted %q", when, backup.Text, err, want)
		}
	}
}

func TestTheNewestTextIsKeptOnlyBesideTheOneItFollows(t *testing.T) {
	folder := Backups(t.TempDir())
	run, err := folder.Begin(RunOptions{})
	peertest.Check(t, errors.Join(err, run.Replace("fw", "ENC 1\n", "")))
	for at, text := range []string{"ENC 2\n", "ENC 3\n"} {
		if first, err := run.KeepNewest("fw", "ENC 1\n", text); first != (at == 0) || err != nil {
			t.Errorf("keeping %q gives %v, %v", text, first, err)
		}
	}
	snapshot, err := folder.At("")
	peertest.Check(t, err)
	newest, _ := snapshot.Backup("fw")
	peertest.Check(t, os.WriteFile(folder.Path("fw"), []byte("pulled from elsewhere\n"), 0o600))
	if pulled, _ := snapshot.Backup("fw"); newest.Text != "ENC 3\n" || pulled.Text != "pulled from elsewhere\n" {
		t.Errorf("got %q and then %q", newest.Text, pulled.Text)
	}
}

func FuzzMoments(f *testing.F) {
	f.Add("9999w")
	f.Add("2026-03-01 14:00")
	f.Fuzz(func(t *testing.T, text string) {
		now := time.Now()
		moment, isMoment := parseMoment(text, now)
		if _, err := ParseAge(text); err == nil && (!isMoment || moment.After(now)) {
			t.Errorf("the age %q is %v", text, moment)
		}
	})
}
