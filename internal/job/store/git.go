package store

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/teltool/teltool/internal/child"
	"github.com/teltool/teltool/internal/files"
)

// git runs git in the folder.
func (f Folder) git(input string, args ...string) (string, error) {
	cmd := exec.CommandContext(context.Background(), "git", append([]string{"--no-optional-locks", "-c", "core.autocrlf=false"}, args...)...)
	// Under a git hook, these would point at another repository.
	cmd.Env = child.EnvironWithout("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY")
	cmd.Env = append(cmd.Env, "LANGUAGE=en") // isNoRepository reads its words
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = f.Dir, strings.NewReader(input), &stdout, &stderr
	err := child.Run(child.Detach(cmd))
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) { // A hook of git's may leave something running.
		return "", fmt.Errorf("git in %s: %s", f.Dir, cmp.Or(strings.TrimSpace(stderr.String()), err.Error()))
	}
	return stdout.String(), nil
}

func isNoRepository(err error) bool {
	return err != nil && strings.Contains(err.Error(), "not a git repository")
}

// ensureRepository finds the folder's repository, or creates it. A repository in a parent folder is
// used only if it already tracks such files here: configurations hold secrets, and must
// not be committed to an unrelated project.
func (f Folder) ensureRepository() error {
	own := filepath.Join(f.Dir, ".git")
	if _, err := os.Stat(own); err != nil {
		// If git refuses to look, as for safe.directory, a new repository might hide the real one.
		if tracked, err := f.git("", "ls-files", "--", ":(glob)*"+f.Extension); tracked != "" || err != nil && !isNoRepository(err) {
			return err
		}
	} else if _, damage := f.git("", "rev-parse", "--resolve-git-dir", ".git"); damage == nil {
		_, err := f.git("", "rev-parse", "--git-dir")
		return err
	} else if !clearUnfinished(own) {
		return fmt.Errorf("the repository is damaged, and may hold history, so it is left as it is: %w", damage)
	}
	if err := files.MkdirPrivate(own); err != nil {
		return err
	}
	if _, err := f.git("", "init", "--quiet"); err != nil {
		return err
	}
	return os.Chmod(own, 0o700) // as private as the files themselves
}

// clearUnfinished removes what keeps git from finishing a repository that it
// began on a full disk. It reports false for one that ever held an object.
func clearUnfinished(gitDir string) bool {
	err := filepath.WalkDir(filepath.Join(gitDir, "objects"), func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			return fs.ErrExist
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false
	}
	for _, name := range []string{"HEAD", "HEAD.lock", "config.lock"} {
		_ = os.Remove(filepath.Join(gitDir, name)) // git init complains of whatever stays
	}
	return true
}

// uncommitted returns the files that match a pathspec and differ from the last commit.
func (f Folder) uncommitted(pathspec string) (map[string]bool, error) {
	listing, err := f.git("", "status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--ignored", "--", pathspec)
	found := map[string]bool{}
	for entry := range strings.SplitSeq(listing, "\x00") {
		if len(entry) > len("XY ") {
			found[filepath.Base(entry[len("XY "):])] = true
		}
	}
	return found, err
}

// missingIdentity returns git options that supply user.name and user.email, where these
// are not set.
func (f Folder) missingIdentity() (options []string) {
	for _, setting := range [][2]string{{"user.name", "teltool"}, {"user.email", cmp.Or(os.Getenv("EMAIL"), "teltool@localhost")}} {
		if value, _ := f.git("", "config", setting[0]); strings.TrimSpace(value) == "" {
			options = append(options, "-c", setting[0]+"="+setting[1])
		}
	}
	return options
}
