//go:build linux

package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/teltool/teltool/internal/peertest"
)

var updateGuides = flag.Bool("update-guides", false, "write the real output into docs/guides where it differs")

// TestGuides plays each page of docs/guides from top to bottom, in an empty folder:
//
//   - In a console block, a line that starts with "$ " is a command, and the lines after it are its output.
//   - Any other block is a file. The text before it ends with the name, as in "Save this as `a.csv`:".
//   - A comment such as <!-- test: COMMAND --> is a step that the reader does not see. It must succeed.
//
// The hosts that a page names are replaced by the loopback peers of standIns.
// After a change to teltool's output, run it with -update-guides, and read the diff.
func TestGuides(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("../../docs/guides/*.md")
	if len(paths) == 0 {
		t.Fatal("there are no guides")
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".md"), func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			peertest.Check(t, err)
			if played := newGuidePlayer(t, string(page)).play(string(page)); *updateGuides {
				peertest.Check(t, os.WriteFile(path, []byte(played), 0o644))
			}
		})
	}
}

// A guidePlayer follows one guide, as its reader would.
type guidePlayer struct {
	t       *testing.T
	home    string
	hosts   map[string]string // the address of the stand-in for each host
	exports string            // the export commands so far
	status  int               // of the last command, for "echo $?"
}

func newGuidePlayer(t *testing.T, page string) *guidePlayer {
	if strings.Contains(page, "--git") {
		peertest.Need(t, "git", "git")
	}
	home, err := filepath.EvalSymlinks(t.TempDir())
	peertest.Check(t, err)
	p := &guidePlayer{t: t, home: home, hosts: map[string]string{}}
	for _, host := range guideHost.FindAllString(page, -1) {
		if standIns[host] == nil {
			t.Fatalf("%s has no stand-in", host)
		}
		if p.hosts[host] == "" {
			p.hosts[host] = peertest.Address(standIns[host](p))
		}
	}
	return p
}

var guideStep = regexp.MustCompile("(?ms)(?:`([^`\n]+)`:\n\n)?^```(\\w*)\n(.*?)^```|^<!-- test: (.*?) -->")

// play returns the page, with the real output in place of any that differs.
func (p *guidePlayer) play(page string) string {
	return guideStep.ReplaceAllStringFunc(page, func(step string) string {
		parts := guideStep.FindStringSubmatch(step)
		name, language, text, hidden := parts[1], parts[2], parts[3], parts[4]
		switch {
		case hidden != "":
			if printed := p.run(hidden); p.status != 0 {
				p.t.Fatalf("%s: exit status %d\n%s", hidden, p.status, printed)
			}
		case language == "console":
			return strings.Replace(step, text, p.playConsole(text), 1)
		case name != "":
			p.write(name, p.toLoopback(text))
		default:
			p.t.Fatalf("this block is neither a console nor a named file:\n%s", text)
		}
		return step
	})
}

var consoleCommand = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)

func (p *guidePlayer) playConsole(block string) string {
	var played strings.Builder
	outputs := consoleCommand.Split(block, -1)
	if outputs[0] != "" {
		p.t.Fatalf("this block does not start with a command:\n%s", block)
	}
	for i, command := range consoleCommand.FindAllStringSubmatch(block, -1) {
		shown, printed := outputs[i+1], p.run(command[1])
		if !showsOutput(shown, printed) {
			if !*updateGuides {
				p.t.Fatalf("%sprinted:\n%s\nbut the guide shows:\n%s", command[0], printed, shown)
			}
			if shown = printed; shown != "" && !strings.HasSuffix(shown, "\n") {
				shown += "\n"
			}
		}
		played.WriteString(command[0] + shown)
	}
	return played.String()
}

func (p *guidePlayer) write(name, text string) {
	path := filepath.Join(p.home, name)
	peertest.Check(p.t, os.MkdirAll(filepath.Dir(path), 0o700))
	peertest.Check(p.t, os.WriteFile(path, []byte(text), 0o600))
}

// run returns all that a command printed, with the guide's names for hosts and folders.
func (p *guidePlayer) run(command string) string {
	command = p.toLoopback(command)
	shell := exec.CommandContext(p.t.Context(), "sh", "-c", fmt.Sprintf("%s(exit %d)\n%s", p.exports, p.status, command))
	shell.Dir, shell.Env = p.home, p.environment()
	if strings.HasPrefix(command, "export ") {
		p.exports += command + "\n"
	}
	if strings.Contains(command, "--ask-pass") {
		shell.Stdin = typedAhead(p.t, peertest.Password+"\n"+peertest.Enable+"\n")
	}
	printed, err := shell.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		peertest.Check(p.t, err)
	}
	p.status = shell.ProcessState.ExitCode()
	return p.fromLoopback(string(printed))
}

// environment has none of the tester's own settings, such as a proxy or an SSH agent.
func (p *guidePlayer) environment() []string {
	return []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + p.home, "TZ=UTC", "GIT_CONFIG_NOSYSTEM=1", "GORACE=atexit_sleep_ms=0",
		"GOCOVERDIR=" + os.Getenv("GOCOVERDIR"),
		"TELTOOL_USERNAME=" + peertest.Username, "TELTOOL_PASSWORD=" + peertest.Password, "TELTOOL_ENABLE=" + peertest.Enable,
	}
}

// typedAhead returns a terminal on which the keys have been pressed.
func typedAhead(t *testing.T, keys string) *os.File {
	keyboard, terminal, err := pty.Open()
	peertest.Check(t, err)
	t.Cleanup(func() {
		terminal.Close()
		keyboard.Close()
	})
	_, err = keyboard.WriteString(keys)
	peertest.Check(t, err)
	return terminal
}

func (p *guidePlayer) toLoopback(text string) string {
	text = strings.ReplaceAll(text, "/home/alice", p.home)
	text = strings.ReplaceAll(text, "https://chat.", "http://chat.") // Its stand-in has no certificate.
	for host, address := range p.hosts {                             // A backup's name has the port, unless that is 23.
		text = strings.ReplaceAll(text, host+".cfg", strings.Replace(address, ":", "_", 1)+".cfg")
	}
	return guideHost.ReplaceAllStringFunc(text, func(host string) string { return p.hosts[host] })
}

func (p *guidePlayer) fromLoopback(text string) string {
	pairs := []string{p.home, "/home/alice"}
	for host, address := range p.hosts {
		withPort := host
		if strings.HasPrefix(host, "198.") {
			withPort += ":23"
		}
		asName := strings.NewReplacer(":", "_")
		pairs = append(pairs, address, withPort, asName.Replace(address), asName.Replace(host))
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

// volatileOutput matches what differs from run to run.
var volatileOutput = regexp.MustCompile(strings.Join([]string{
	`\b\d+(\.\d+)?m?s\b`,                          // a duration
	`just now|\d+ \w+ ago`,                        // an age
	`\d{4}-\d\d-\d\d`,                             // a date
	`\d{8}T\d{6}Z-\d+`,                            // the folder of a run
	`(\w{3} \w{3} +\d+ )?\d\d:\d\d(:\d\d)?[\d.]*`, // a time
	`\b[0-9a-f]{7,40}\b`,                          // a git revision
	`SHA256:\S+`,                                  // a host key
	`\+\d+ -\d+`,                                  // lines added and removed, among which a timestamp may be
}, "|"))

// showsOutput reports whether a guide shows what was printed. A line "…" stands for any
// other lines. The order of lines is ignored, since devices finish in any order.
func showsOutput(shown, printed string) bool {
	lines := func(text string) (stable []string) {
		for line := range strings.Lines(volatileOutput.ReplaceAllString(text, "*")) {
			stable = append(stable, strings.Join(strings.Fields(line), " "))
		}
		return stable
	}
	left, shortened := lines(printed), false
	for _, line := range lines(shown) {
		switch i := slices.Index(left, line); {
		case line == "…":
			shortened = true
		case i < 0:
			return false
		default:
			left = slices.Delete(left, i, i+1)
		}
	}
	return shortened || len(left) == 0
}

func TestGuideOutputIsCompared(t *testing.T) {
	t.Parallel()
	const printed = "ok sw2 (0.31s)\nok sw1 (12ms)\n2 devices\n"
	for shown, want := range map[string]bool{
		"ok  sw1 (0.02s)\nok  sw2 (0.02s)\n2 devices\n": true,
		"…\n2 devices\n":        true,
		"…\n3 devices\n":        false,
		"2 devices\n":           false,
		printed + "2 devices\n": false,
	} {
		if showsOutput(shown, printed) != want {
			t.Errorf("%q: want %v", shown, want)
		}
	}
}
