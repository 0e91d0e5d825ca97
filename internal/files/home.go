package files

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
)

// Home returns the user's home folder, or "" if there is none.
func Home(getenv func(string) string) string {
	if runtime.GOOS == "windows" {
		return cmp.Or(getenv("USERPROFILE"), getenv("HOME"))
	}
	return getenv("HOME")
}

// ExpandHome replaces the ~ of a leading ~/, or on Windows ~\, with the user's home folder.
func ExpandHome(path string, getenv func(string) string) string {
	if home := Home(getenv); home != "" && len(path) >= 2 && path[0] == '~' && os.IsPathSeparator(path[1]) {
		return filepath.Join(home, path[2:])
	}
	return path
}
