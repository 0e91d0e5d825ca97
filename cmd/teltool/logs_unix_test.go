//go:build unix

package main

import (
	"bufio"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
)

// serveOne starts teltool serve, and lists what it plays in dir/sw1.csv.
func serveOne(t *testing.T, dir, platform string, args ...string) {
	server := jobIn(t, dir, nil, append([]string{"serve"}, args...)...)
	stdout, err := server.StdoutPipe()
	peertest.Check(t, err)
	peertest.Start(t, server)
	listening, err := bufio.NewReader(stdout).ReadString('\n')
	peertest.Check(t, err)
	table := "name,host,platform,username,password,enable\nsw1," + strings.Fields(listening)[2] + "," + platform + ",admin,demo-password,demo-enable"
	peertest.Check(t, os.WriteFile(filepath.Join(dir, "sw1.csv"), []byte(table), 0o600))
}

func TestRedactCoversLogsAndTheRecordingReplays(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"cisco_ios", "juniper_junos", "huawei_vrp", "hp_procurve", "fortinet_fortios", "mikrotik_routeros", "dlink"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			read := func(path string) string {
				text, err := os.ReadFile(filepath.Join(dir, path))
				peertest.Check(t, err)
				return string(text)
			}
			backUp := func(out string, flags ...string) (config, said string) {
				output, err := jobIn(t, dir, nil, append([]string{"backup", "-i", "sw1.csv", "-o", out}, flags...)...).CombinedOutput()
				if err != nil {
					t.Fatalf("%s: %v: %s", out, err, output)
				}
				return read(out + "/sw1.cfg"), string(output)
			}
			serveOne(t, dir, name, "--device", name, "--pager", "--split")
			plain, _ := backUp("plain")
			redacted, shown := backUp("redacted", "--redact", "--log-dir", "logs", "--cast", "-v")
			secrets := platform.SyntaxOf(name).Secrets.Captures(plain)
			if len(secrets) == 0 {
				t.Fatal("the simulator's configuration has no secrets")
			}
			serveOne(t, dir, name, "--replay", "logs/sw1.cast")
			replayed, _ := backUp("replayed") // Here the pieces of a secret would come together.
			for where, text := range map[string]string{"-v": shown, "the log": read("logs/sw1.log"), "the replay": replayed} {
				for _, secret := range secrets {
					if strings.Contains(text, secret) && !strings.Contains(redacted, secret) {
						t.Errorf("%s has %q", where, secret)
					}
				}
			}
			if again := platform.SyntaxOf(name).Redact(replayed); again != platform.SyntaxOf(name).Redact(redacted) {
				t.Errorf("the replay gave\n%s\nwant\n%s", again, redacted)
			}
		})
	}
}
