//go:build !windows

package peertest

import (
	"os"
	"testing"
)

// CheckPrivate fails the test unless a file or a folder is for its owner alone.
func CheckPrivate(t testing.TB, path string) {
	t.Helper()
	info, err := os.Stat(path)
	Check(t, err)
	if info.Mode().Perm()&0o077 != 0 {
		t.Errorf("%s is not private: %v", path, info.Mode())
	}
}
