package files

import (
	"errors"
	"fmt"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// maxRenamePause is the last of the doubling pauses, which add up to about two seconds.
const maxRenamePause = 1024 * time.Millisecond

// Rename is os.Rename, but waits for a program that has either file open, such as a virus
// scanner or another run. Windows refuses meanwhile, and has no event to wait for.
func Rename(from, to string) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := os.Rename(from, to)
		if !errors.Is(err, windows.ERROR_SHARING_VIOLATION) && !errors.Is(err, windows.ERROR_ACCESS_DENIED) || isFolder(to) {
			return err
		}
		if pause > maxRenamePause {
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: inUseError{errors.Unwrap(err)}}
		}
		time.Sleep(pause)
	}
}

// inUseError has no Unwrap, so that its hint is still there when a caller strips the paths.
type inUseError struct{ cause error }

func (e inUseError) Error() string {
	return fmt.Sprintf("the file is open in another program, or is read-only (%v)", e.cause)
}

func (e inUseError) Is(target error) bool { return errors.Is(e.cause, target) }
