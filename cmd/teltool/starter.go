package main

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/teltool/teltool/scripts"
)

//go:embed all:starter
var starter embed.FS

// writeStarter writes an inventory, a script, a test and the editor's definitions to dir.
// It overwrites nothing, and calls report for each file.
func writeStarter(dir string, report func(path string, created bool)) error {
	for _, set := range []struct {
		source   embed.FS
		from, to string
	}{
		{starter, "starter", dir},
		{scripts.FS, "types", filepath.Join(dir, ".teltool", "types")},
	} {
		entries, err := set.source.ReadDir(set.from)
		if err = errors.Join(err, os.MkdirAll(set.to, 0o777)); err != nil {
			return err
		}
		for _, entry := range entries {
			content, err := set.source.ReadFile(set.from + "/" + entry.Name())
			path := filepath.Join(set.to, entry.Name())
			if err == nil {
				err = createNew(path, content)
			}
			if err != nil && !errors.Is(err, fs.ErrExist) {
				return err
			}
			report(path, err == nil)
		}
	}
	return nil
}

func createNew(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // or the next attempt would keep half a file
	}
	return err
}
