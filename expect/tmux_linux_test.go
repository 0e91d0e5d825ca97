package expect_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
)

var patiently = expect.Limits{Timeout: 20 * time.Second}

func spawnOnScreen(t *testing.T, term string, words ...string) *expect.Process {
	t.Helper()
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Env = []string{"TERM=" + term, "LANG=C.UTF-8", "HOME=" + t.TempDir()}
	p, err := expect.Spawn(cmd, 80, 24, expect.Options{Screen: true, Raw: true, Term: term})
	peertest.Check(t, err)
	t.Cleanup(func() { _ = p.Close() })
	return p
}

// drawUntil reads until a screen is accepted, and returns the bytes that drew it.
func drawUntil(t *testing.T, p *expect.Process, accept func(expect.Screen) bool) (screen expect.Screen, stream string) {
	t.Helper()
	for !accept(screen) {
		data, err := p.ReadBytes(t.Context(), patiently, 0)
		if err != nil {
			t.Fatalf("%v\n%s\n%v", err, screen.Text(), screen.Highlighted)
		}
		screen, err = p.Screen(t.Context(), expect.Limits{})
		peertest.Check(t, err)
		stream += data
		// If Screen has read more, the stream so far is not all that drew it.
		rest, err := p.ExpectWithin(t.Context(), 0, expect.Case{Pattern: expect.Timeout()})
		peertest.Check(t, err)
		if rest.Before != "" {
			screen = expect.Screen{}
		}
	}
	return screen, stream
}

// compareWithTmux plays a stream to a tmux of its own.
func compareWithTmux(t *testing.T, stream string, screen expect.Screen) {
	t.Helper()
	dir := peertest.Dir(t)
	peertest.Check(t, os.WriteFile(filepath.Join(dir, "stream"), []byte(stream), 0o600))
	tmux := func(words ...string) *exec.Cmd {
		cmd := exec.Command(peertest.Need(t, "tmux", "tmux"), append([]string{"-u", "-f", "/dev/null", "-S", filepath.Join(dir, "socket")}, words...)...)
		cmd.Dir, cmd.Env = dir, []string{"LANG=C.UTF-8", "SHELL=/bin/sh", "PATH=" + os.Getenv("PATH")}
		return cmd
	}
	// The answer to a query shows that tmux has drawn all before it.
	peertest.Output(t, tmux("new-session", "-d", "-x80", "-y24", `stty raw -echo; cat stream; printf '\033[5n'; head -c4 >/dev/null; tmux wait-for -S drawn; cat`))
	defer func() { peertest.Check(t, tmux("kill-server").Run()) }()
	want, err := tmux("wait-for", "drawn", ";", "capture-pane", "-p", ";", "display", "-p", "#{cursor_y} #{cursor_x}").Output()
	peertest.Check(t, err)
	if rest, pastEdge := bytes.CutSuffix(want, []byte(" 80\n")); pastEdge { // as tmux counts after a full row
		want = slices.Concat(rest, []byte(" 79\n"))
	}
	if got := fmt.Sprintf("%s\n%d %d\n", strings.Join(screen.Lines, "\n"), screen.Row-1, screen.Col-1); got != string(want) {
		t.Errorf("the screen is\n%s\nbut tmux shows\n%s", got, want)
	}
}

func TestWhiptailAsTmuxShowsIt(t *testing.T) {
	for _, term := range []string{"xterm", "screen", "vt100"} {
		t.Run(term, func(t *testing.T) {
			t.Parallel()
			p := spawnOnScreen(t, term, peertest.Need(t, "whiptail", "whiptail"), "--title", "Setup", "--notags",
				"--menu", "Choose", "14", "50", "5", "a", "Network", "b", "Zeit ändern 日本", "c", "Update")
			selects := func(label string) func(expect.Screen) bool {
				return func(s expect.Screen) bool {
					return strings.Contains(s.Text(), "┘") && slices.EqualFunc(s.Highlighted, []string{label}, func(h expect.Highlight, text string) bool { return h.Text == text })
				}
			}
			_, first := drawUntil(t, p, selects("Network"))
			down, err := p.Keys("down")
			peertest.Check(t, err)
			peertest.Check(t, p.Send(t.Context(), down))
			screen, second := drawUntil(t, p, selects("Zeit ändern 日本"))
			compareWithTmux(t, first+second, screen)
		})
	}
}

func TestTopAsTmuxShowsIt(t *testing.T) {
	t.Parallel()
	p, frames := spawnOnScreen(t, "xterm", peertest.Need(t, "procps", "top"), "-d", "0.1"), map[string]bool{}
	screen, stream := drawUntil(t, p, func(s expect.Screen) bool {
		if strings.Contains(s.Text(), "COMMAND") {
			frames[s.Text()] = true
		}
		return len(frames) == 3
	})
	compareWithTmux(t, stream, screen)
}
