//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
)

// backUpFrom backs up what teltool serve plays, with a recording, into dir/out.
func backUpFrom(t *testing.T, dir, out, platform string, serve ...string) string {
	t.Helper()
	command := func(files map[string]string, args ...string) *exec.Cmd {
		cmd := jobIn(t, dir, files, args...)
		// The password is also the user's name, which is echoed and in some prompts.
		cmd.Env = append(cmd.Env, "TELTOOL_USERNAME=admin", "TELTOOL_PASSWORD=admin", "TELTOOL_ENABLE=admin")
		return cmd
	}
	server := command(nil, append([]string{"serve"}, serve...)...)
	stdout, err := server.StdoutPipe()
	peertest.Check(t, err)
	peertest.Start(t, server)
	listening, err := bufio.NewReader(stdout).ReadString('\n')
	peertest.Check(t, err)
	inventory := map[string]string{"sw1.csv": "name,host,platform\nsw1," + strings.Fields(listening)[2] + "," + platform}
	if said, err := command(inventory, "backup", "-i", "sw1.csv", "-o", out, "--log-dir", out, "--cast").CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", out, err, said)
	}
	config, err := os.ReadFile(filepath.Join(dir, out, "sw1.cfg"))
	peertest.Check(t, err)
	return string(config)
}

func TestEveryPlatformReplays(t *testing.T) {
	t.Parallel()
	all, err := platform.All()
	peertest.Check(t, err)
	for _, p := range all {
		if !p.HasSimulator() || p.Name == platform.Generic || p.Name == "linux" { // the last two have no configuration
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			want := backUpFrom(t, dir, "real", p.Name, "--device", p.Name, "--pager")
			if got := backUpFrom(t, dir, "replayed", p.Name, "--replay", "real/sw1.cast"); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}
