//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// TestManualExamples runs the examples that need nothing, and sees that a script
// in testdata runs each of the others.
func TestManualExamples(t *testing.T) {
	t.Parallel()
	staged := stagedExamples(t)
	for _, e := range manualExamples(t) {
		if slices.ContainsFunc(staged, func(s example) bool { return s.page == e.page && strings.Contains(e.text, s.text) }) {
			continue
		}
		t.Run(e.page, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			switch {
			case e.language == "text": // output, or a diagram
			case e.language == "inetd": // run by inetd itself, among telnetd's tests
			case e.language == "csv", e.language == "yaml":
				files := map[string]string{"list": e.text, "change": "{{name}}"}
				peertest.Output(t, jobIn(t, dir, files, "push", "change", "--dry-run", "-i", "list"))
			case e.language == "lua" && strings.Contains(e.text, "(target)"):
				peertest.Output(t, jobIn(t, dir, map[string]string{"a.lua": e.text}, "run", "a.lua", "--demo"))
			case e.language == "lua" && !strings.Contains(e.text, `.open("`):
				checkPrinted(t, e.text, peertest.Output(t, jobIn(t, dir, map[string]string{"a.lua": e.text}, "run", "a.lua")))
			case e.language == "sh" && (strings.Contains(e.text, "--demo") || strings.Contains(e.text, "--dry-run")):
				if strings.Contains(e.text, "--git") {
					peertest.Need(t, "git", "git")
				}
				peertest.Check(t, os.Symlink(examplePath(t, "."), filepath.Join(dir, "examples")))
				shell := commandIn(dir, "sh", "-c", strings.TrimPrefix(e.text, "go run ./cmd/"))
				shell.Env = append(shell.Env, "HOME="+dir) // away from the user's settings for git
				peertest.Output(t, shell)
			default:
				t.Errorf("nothing runs %s", e.text)
			}
		})
	}
}

// stagedExamples returns the page and the mark of each example that a script asks for.
func stagedExamples(t *testing.T) (staged []example) {
	scripts, _ := filepath.Glob("testdata/*.txtar")
	call := regexp.MustCompile(`(?m)^example ([\w-]+) (?:'([^']+)'|(\S+))`)
	for _, path := range scripts {
		script, err := os.ReadFile(path)
		peertest.Check(t, err)
		for _, words := range call.FindAllStringSubmatch(string(script), -1) {
			staged = append(staged, example{page: words[1], text: words[2] + words[3]})
		}
	}
	return staged
}

// checkPrinted compares what a script printed with what its --> comments say.
func checkPrinted(t *testing.T, script, printed string) {
	want := ""
	for line := range strings.Lines(script) {
		if _, result, ok := strings.Cut(line, "--> "); ok {
			want += result
		}
	}
	if printed != want {
		t.Errorf("got %q, want %q from\n%s", printed, want, script)
	}
}
