//go:build linux

package utmp_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/pty/host/utmp"
)

// The system's own tool writes and reads the records, which checks our layout.
func TestLogOutClosesOneRecord(t *testing.T) {
	utmpdump, dir := peertest.Need(t, "util-linux", "utmpdump"), t.TempDir()
	files := utmp.Files{Present: filepath.Join(dir, "utmp"), Past: filepath.Join(dir, "wtmp")}
	const when = "[192.0.2.1      ] [2001-02-03T04:05:06,000000+00:00]\n"
	undump := exec.Command(utmpdump, "--reverse")
	undump.Stdin = strings.NewReader("[7] [00100] [s/11] [ada     ] [pts/11      ] [desk                ] " + when +
		"[7] [00200] [ts/1] [bob     ] [pts/1       ] [desk                ] " + when)
	table, err := undump.Output()
	peertest.Check(t, err)
	peertest.Check(t, os.WriteFile(files.Present, table, 0o600))
	peertest.Check(t, os.WriteFile(files.Past, nil, 0o600))

	for range 2 {
		peertest.Check(t, files.LogOut("/dev/pts/1"))
	}
	if files.InUse("/dev/pts/1") || !files.InUse("/dev/pts/11") {
		t.Error("the wrong terminal is in use")
	}
	const dead = `\[8\] \[00200\] \[ts/1\] \[ +\] \[pts/1 +\] \[ +\] \[.*\] \[20[2-9].*\n$`
	for path, want := range map[string]string{files.Present: `^\[7\].*ada.*\n` + dead, files.Past: "^" + dead} {
		if got, err := exec.Command(utmpdump, path).Output(); !regexp.MustCompile(want).Match(got) {
			t.Errorf("%s holds (%v)\n%s", path, err, got)
		}
	}
}

func TestMissingFilesAreLeftAlone(t *testing.T) {
	dir := t.TempDir()
	peertest.Check(t, utmp.Files{Present: filepath.Join(dir, "utmp"), Past: filepath.Join(dir, "wtmp")}.LogOut("/dev/pts/1"))
	if made, _ := os.ReadDir(dir); len(made) > 0 {
		t.Errorf("made %v", made)
	}
}
