package store

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/peertest"
)

func TestPrepareRemovesOnlyAbandonedFiles(t *testing.T) {
	folder := Folder{Dir: t.TempDir(), Extension: ".cfg"}
	for name, age := range map[string]time.Duration{".teltool-1.tmp": 2 * maxTempFileAge, ".teltool-2.tmp": 0, "old.cfg": 2 * maxTempFileAge} {
		path := filepath.Join(folder.Dir, name)
		peertest.Check(t, os.WriteFile(path, nil, 0o600))
		peertest.Check(t, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
	}
	peertest.Check(t, folder.Prepare())
	if left, _ := os.ReadDir(folder.Dir); fmt.Sprint(left) != "[- .teltool-2.tmp - old.cfg]" {
		t.Errorf("%v is left", left)
	}
}
