//go:build unix

package main

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func TestExampleHardwareOnRealUBoot(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("QEMU's serial port is slow; testdata/boards_uboot.txtar loads a small file")
	}
	peertest.NeedUBoot(t)
	var workflow struct {
		Jobs map[string]struct{ Steps []struct{ Run string } }
	}
	readExampleYAML(t, "hardware/ci.yml", &workflow)
	dir, port := t.TempDir(), peertest.FreePort(t)
	peertest.Check(t, os.Symlink(examplePath(t, "hardware"), filepath.Join(dir, "hardware")))
	var shown []byte
	for _, step := range workflow.Jobs["board"].Steps {
		cmd := commandIn(dir, "sh", "-c", step.Run)
		cmd.Env = append(cmd.Env, fmt.Sprint("CONSOLE_PORT=", port))
		var err error
		if shown, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, shown)
		}
	}
	image, err := os.ReadFile(filepath.Join(dir, "image.bin"))
	peertest.Check(t, err)
	if want := fmt.Sprintf("==> %08x", crc32.ChecksumIEEE(image)); len(image) != 1<<20 || !strings.Contains(string(shown), want) {
		t.Errorf("the board's crc32 of %d bytes is not %s:\n%s", len(image), want, shown)
	}
	if report, err := os.ReadFile(filepath.Join(dir, "hardware.xml")); !strings.Contains(string(report), `tests="5" failures="0"`) {
		t.Errorf("%v: %s", err, report)
	}
}
