package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/peertest"
)

func TestABackupIsFoundByRevisionDateAndAge(t *testing.T) {
	folder := Backups(t.TempDir())
	for _, night := range []time.Time{time.Date(2020, 3, 1, 23, 0, 0, 0, time.Local), time.Now().AddDate(0, 0, -3)} {
		t.Setenv("GIT_COMMITTER_DATE", night.Format(time.RFC3339))
		history, err := folder.History()
		peertest.Check(t, err)
		peertest.Check(t, os.WriteFile(folder.Path("a/b"), []byte(map[bool]string{true: "first\n", false: "second\n"}[night.Year() == 2020]), 0o600))
		peertest.Check(t, errors.Join(history.Report(&report.Result{Name: "a/b", Status: report.Changed}), history.Finish(nil)))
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
