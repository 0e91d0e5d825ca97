package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func TestAllThatIsCreatedIsPrivate(t *testing.T) {
	root := t.TempDir()
	peertest.Check(t, MkdirPrivate(filepath.Join(root, "a", "b")+string(filepath.Separator)))
	peertest.Check(t, WriteAtomic(filepath.Join(root, "c", "atomic"), "text"))
	_, err := MkdirTemp(root, "run-")
	peertest.Check(t, err)
	temp, err := CreateTemp(root, TempPattern)
	peertest.Check(t, err)
	log, err := OpenPrivate(filepath.Join(root, "log"), os.O_WRONLY|os.O_CREATE)
	peertest.Check(t, errors.Join(err, temp.Close(), log.Close()))
	created := 0
	peertest.Check(t, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if path != root {
			created++
			peertest.CheckPrivate(t, path)
		}
		return err
	}))
	if created != 7 {
		t.Errorf("%d files and folders, want 7", created)
	}
}

func TestOpenPrivateHeedsItsFlags(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	if _, err := OpenPrivate(path, os.O_WRONLY); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("without O_CREATE: %v", err)
	}
	for _, step := range []struct {
		flag int
		want string
	}{{os.O_EXCL | os.O_APPEND, "x"}, {os.O_APPEND, "xx"}, {os.O_TRUNC, "x"}} {
		file, err := OpenPrivate(path, os.O_WRONLY|os.O_CREATE|step.flag)
		peertest.Check(t, err)
		_, err = file.WriteString("x")
		peertest.Check(t, errors.Join(err, file.Close()))
		if got, _ := os.ReadFile(path); string(got) != step.want {
			t.Errorf("flag %#x: %q, want %q", step.flag, got, step.want)
		}
	}
	if _, err := OpenPrivate(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL); !errors.Is(err, fs.ErrExist) {
		t.Errorf("with O_EXCL: %v", err)
	}
	if MkdirPrivate(filepath.Join(path, "below")) == nil {
		t.Error("a folder was made in a file")
	}
}

func TestAScratchFileLeavesNothing(t *testing.T) {
	file, err := CreateScratch()
	peertest.Check(t, err)
	_, err = file.WriteString("secret")
	peertest.Check(t, err)
	got := make([]byte, 6)
	_, err = file.ReadAt(got, 0)
	peertest.Check(t, errors.Join(err, file.Close()))
	if _, err := os.Stat(file.Name()); string(got) != "secret" || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("read %q, and then found: %v", got, err)
	}
}

func TestExpandHome(t *testing.T) {
	getenv := func(name string) string { return map[string]string{"HOME": "home"}[name] }
	inHome := filepath.Join("home", "key")
	for path, want := range map[string]string{"~/key": inHome, filepath.Join("~", "key"): inHome, "~bob/key": "~bob/key", "~": "~", "": ""} {
		if got := ExpandHome(path, getenv); got != want {
			t.Errorf("%q: %q, want %q", path, got, want)
		}
	}
}
