//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// TestManualOfJobs runs the examples that need no real device, and reads the inventories.
func TestManualOfJobs(t *testing.T) {
	t.Parallel()
	peertest.Need(t, "git", "git")
	blocks, ran := regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```"), 0
	for _, page := range []string{"jobs", "inventory", "testing", "scaling"} {
		text, err := os.ReadFile("../../docs/" + page + ".md")
		peertest.Check(t, err)
		for _, block := range blocks.FindAllStringSubmatch(string(text), -1) {
			language, code, dir := block[1], block[2], t.TempDir()
			peertest.Check(t, os.Symlink(examplePath(t, "."), filepath.Join(dir, "examples")))
			switch {
			case language == "csv", language == "yaml":
				files := map[string]string{"list": code, "change": "{{name}}"}
				peertest.Output(t, jobIn(t, dir, files, "push", "change", "--dry-run", "-i", "list"))
			case language == "lua":
				peertest.Output(t, jobIn(t, dir, map[string]string{"a_test.lua": code}, "test", "--demo"))
			case strings.Contains(code, "--demo"), strings.Contains(code, "--dry-run"):
				shell := commandIn(dir, "sh", "-ec", code)
				shell.Env = append(shell.Env, "HOME="+dir) // away from the user's settings for git
				peertest.Output(t, shell)
			default:
				continue
			}
			ran++
		}
	}
	if ran == 0 {
		t.Error("no example was found")
	}
}
