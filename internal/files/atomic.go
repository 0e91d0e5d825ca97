package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// TempPattern matches the unfinished files that a killed process leaves behind.
const TempPattern = ".teltool-*.tmp"

// writers limits concurrent writes. Each holds a file descriptor, and a thread while it
// waits for the disk: ten thousand at once would run out of both.
var writers = make(chan struct{}, 16)

// WriteAtomic replaces the file at path with text, readable by its owner alone, and
// creates the folders above it. A symbolic link is followed, not replaced; a
// device or a pipe, such as /dev/stdout, is simply written to.
func WriteAtomic(path, text string) error { return CopyAtomic(path, strings.NewReader(text)) }

// CopyAtomic is WriteAtomic for content that is too large to hold.
func CopyAtomic(path string, content io.Reader) error {
	if err := write(path, content); err != nil {
		// The temporary file's name would only confuse.
		for errors.Unwrap(err) != nil {
			err = errors.Unwrap(err)
		}
		return &fs.PathError{Op: "write", Path: path, Err: err}
	}
	return nil
}

func write(path string, content io.Reader) error {
	info, err := os.Stat(path)
	switch {
	case err != nil: // a new file; creating it reports any other problem
	case !info.Mode().IsRegular():
		return writeInPlace(path, content)
	default:
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}

	writers <- struct{}{}
	defer func() { <-writers }()
	temp, err := createTemp(filepath.Dir(path))
	if err != nil {
		return err
	}
	if err = writeAndSync(temp, content); err == nil {
		err = Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name()) // err says what matters
	}
	return err
}

func createTemp(dir string) (*os.File, error) {
	temp, err := CreateTemp(dir, TempPattern)
	if !errors.Is(err, fs.ErrNotExist) {
		return temp, err
	}
	if err := MkdirPrivate(dir); err != nil {
		return nil, err
	}
	return CreateTemp(dir, TempPattern)
}

func writeAndSync(file *os.File, content io.Reader) error {
	defer file.Close()
	if _, err := io.Copy(file, content); err != nil {
		return err
	}
	// Without this, a power cut could leave the new name on an empty file.
	if err := file.Sync(); err != nil {
		return err
	}
	return file.Close()
}

func writeInPlace(path string, content io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := io.Copy(file, content); err != nil {
		return err
	}
	return file.Close()
}
