package store

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/text/printable"
)

// maxNamesInSubject is how many devices a commit's subject names.
const maxNamesInSubject = 3

// History is a report.Reporter that ends a run with one commit of the files that
// it stored. Whatever else is in the repository, staged or not, is left alone.
type History struct {
	folder  Folder
	devices map[string]string // by file
}

// History finds the folder's repository, or creates it. A repository in a parent folder is
// used only if it already tracks such files here: configurations hold secrets, and must
// not be committed to an unrelated project.
func (f Folder) History() (*History, error) {
	if _, err := exec.LookPath("git"); err != nil {
		return nil, fmt.Errorf("--git needs git: %w", err)
	}
	h := &History{folder: f, devices: map[string]string{}}
	own := filepath.Join(f.Dir, ".git")
	if _, err := os.Stat(own); err == nil {
		if inside, err := h.git("", "rev-parse", "--show-prefix"); err != nil || strings.TrimSpace(inside) == "" {
			return h, err
		}
	} else if tracked, _ := h.git("", "ls-files", "--", ":(glob)*"+f.Extension); tracked != "" {
		return h, nil
	}
	if _, err := h.git("", "init", "--quiet"); err != nil {
		return nil, err
	}
	return h, os.Chmod(own, 0o700) // as private as the files themselves
}

// Report notes a device whose file is good. One that has not changed counts too,
// since the run that stored it may have been killed before its commit.
func (h *History) Report(r *report.Result) error {
	if r.Status == report.OK || r.Status == report.Changed {
		h.devices[h.folder.file(r.Name)] = r.Name
	}
	return nil
}

// Finish commits, unless there is nothing new.
func (h *History) Finish(*report.Summary) error {
	if err := h.commit(); err != nil {
		return fmt.Errorf("the backups are stored, but not committed: %w", err)
	}
	return nil
}

func (h *History) commit() error {
	var stored strings.Builder
	for file := range h.devices {
		stored.WriteString(file + "\x00")
	}
	if _, err := h.git(stored.String(), "update-index", "--add", "-z", "--stdin"); err != nil {
		return err
	}
	staged, err := h.git("", "diff", "--cached", "--name-only", "--no-renames", "--relative", "-z")
	if err != nil {
		return err
	}
	var pathspecs strings.Builder
	var names []string
	for file := range strings.SplitSeq(staged, "\x00") {
		if name, ours := h.devices[file]; ours {
			pathspecs.WriteString(":(literal)" + file + "\x00")
			names = append(names, printable.Line(name))
		}
	}
	if len(names) == 0 {
		return nil
	}
	subject := strings.Join(names, ", ")
	if len(names) > maxNamesInSubject {
		subject = fmt.Sprintf("%d devices", len(names))
	}
	_, err = h.git(pathspecs.String(), append(h.missingIdentity(),
		"commit", "--quiet", "--only", "--message", "Back up "+subject, "--pathspec-from-file=-", "--pathspec-file-nul")...)
	return err
}

// missingIdentity returns git options that supply user.name and user.email, where these
// are not set.
func (h *History) missingIdentity() (options []string) {
	for _, setting := range [][2]string{{"user.name", "teltool"}, {"user.email", cmp.Or(os.Getenv("EMAIL"), "teltool@localhost")}} {
		if value, _ := h.git("", "config", setting[0]); strings.TrimSpace(value) == "" {
			options = append(options, "-c", setting[0]+"="+setting[1])
		}
	}
	return options
}

func (h *History) git(input string, args ...string) (string, error) {
	cmd := exec.Command("git", append([]string{"-c", "core.autocrlf=false"}, args...)...)
	// Under a git hook, these would point at another repository.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains([]string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"}, name)
	})
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stdin, cmd.Stderr = h.folder.Dir, strings.NewReader(input), &stderr
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("git in %s: %s", h.folder.Dir, cmp.Or(strings.TrimSpace(stderr.String()), err.Error()))
	}
	return string(output), nil
}
