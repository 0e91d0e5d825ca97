//go:build unix

package runner

import (
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func TestAFIFOOrALinkIsMovedAsideUnopened(t *testing.T) {
	dir, other := t.TempDir(), t.TempDir()
	peertest.Check(t, os.WriteFile(filepath.Join(other, "notes.txt"), []byte("mine"), 0o600))
	peertest.Check(t, os.Symlink(filepath.Join(other, "notes.txt"), filepath.Join(dir, "sw1.cast")))
	peertest.Check(t, syscall.Mkfifo(filepath.Join(dir, "sw1.log"), 0o600))
	writeLogs(t, dir, "log", "cast")
	got := slices.Concat(contents(t, dir, ".log"), contents(t, dir, ".cast"), contents(t, other, ".txt"))
	if !slices.Equal(got, []string{"log", "cast", "mine"}) {
		t.Errorf("%q", got)
	}
}
