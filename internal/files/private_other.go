//go:build !windows

package files

import "os"

func openPrivate(path string, flag int) (*os.File, error) { return os.OpenFile(path, flag, 0o600) }

func mkdirPrivate(dir string) error { return os.Mkdir(dir, 0o700) }

func mkdirAllPrivate(dir string) error { return os.MkdirAll(dir, 0o700) }

func removeOnClose(file *os.File) (*os.File, error) {
	if err := os.Remove(file.Name()); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}
