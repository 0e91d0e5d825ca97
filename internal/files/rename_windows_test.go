package files

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/teltool/teltool/internal/peertest"
)

func TestReplacingAFileWaitsForItsReader(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r1.cfg")
	peertest.Check(t, WriteAtomic(path, "old"))
	reader, err := os.Open(path)
	peertest.Check(t, err)
	synctest.Test(t, func(t *testing.T) {
		if err := WriteAtomic(path, "new"); err == nil || !strings.Contains(err.Error(), "open in another program") {
			t.Errorf("while it stays open: %v", err)
		}
		time.AfterFunc(time.Second, func() { reader.Close() })
		peertest.Check(t, WriteAtomic(path, "new"))
	})
	entries, _ := os.ReadDir(filepath.Dir(path))
	if got, _ := os.ReadFile(path); string(got) != "new" || len(entries) != 1 {
		t.Errorf("got %q, among %v", got, entries)
	}
}
