package store

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/teltool/teltool/internal/files"
)

const (
	// privateDir holds what the store keeps for itself, and hides from git.
	privateDir = ".teltool"
	// maxLockWait is how long a run waits for its turn.
	maxLockWait = 10 * time.Minute
	lockRetry   = 20 * time.Millisecond
)

func (f Folder) private(names ...string) string {
	return filepath.Join(f.Dir, privateDir, filepath.Join(names...))
}

func (f Folder) makePrivateDir() error {
	if info, err := os.Stat(f.private(".gitignore")); err == nil && info.Size() > 0 {
		return nil
	}
	return files.WriteAtomic(f.private(".gitignore"), "*\n")
}

// removeUnusedPrivateDir leaves nothing half made on a full disk.
func (f Folder) removeUnusedPrivateDir() {
	entries, _ := os.ReadDir(f.private())
	for _, entry := range entries {
		if entry.Name() != ".gitignore" && entry.Name() != "lock" {
			return
		}
	}
	_ = os.RemoveAll(f.private()) // the caller has an error that matters more
}

// inTurn calls work while no other run, or shard, commits or writes the state.
// The system frees the lock of a run that was killed.
func (f Folder) inTurn(work func() error) error {
	if err := f.makePrivateDir(); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), maxLockWait)
	defer cancel()
	lock := flock.New(f.private("lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR)) // NFS locks only what is open for writing
	defer lock.Close()
	if _, err := lock.TryLockContext(ctx, lockRetry); errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("another run has held %s for %v", lock.Path(), maxLockWait)
	} else if err != nil {
		return fmt.Errorf("locking %s: %w", lock.Path(), err)
	}
	return work()
}

// newestDir holds the newest text of a device whose secrets are encrypted anew in each reading.
func (f Folder) newestDir(file string) string { return f.private("newest", file) }

// newestPath names that text after the stored one, so that it is never taken for the sequel of another.
func (f Folder) newestPath(file, stored string) string {
	sum := sha256.Sum256([]byte(stored))
	return filepath.Join(f.newestDir(file), fmt.Sprintf("%x%s", sum[:8], f.Extension))
}
