package platform

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/scripts"
)

const (
	builtInFolder = "platforms"
	extension     = ".lua"
)

// base is the file that every platform extends in the end. It is not one itself.
var base = source{path: builtInFolder + "/common" + extension, builtIn: true}

func builtIn(name string) source { return source{builtInFolder + "/" + name + extension, true} }

// A source is a platform's file.
type source struct {
	path    string
	builtIn bool
}

// Folder returns the folder whose files add to the built-in platforms, or replace them.
func Folder() string {
	if folder := os.Getenv("TELTOOL_PLATFORMS"); folder != "" {
		return folder
	}
	config, err := os.UserConfigDir()
	if err != nil {
		return "" // There is no home, and so no folder.
	}
	return filepath.Join(config, "teltool", "platforms")
}

func isPath(name string) bool { return strings.EqualFold(filepath.Ext(name), extension) }

func (s source) name() string {
	return strings.TrimSuffix(filepath.Base(s.path), filepath.Ext(s.path))
}

func (s source) compile() (*vm.Chunk, error) {
	if !s.builtIn {
		return compiler.CompileFile(s.path)
	}
	text, err := scripts.FS.ReadFile(s.path)
	if err != nil {
		return nil, err
	}
	return compiler.Compile(s.path, text)
}

// sources lists the user's files, and then the built-in ones that those leave.
func (c *catalog) sources() ([]source, error) {
	entries, err := os.ReadDir(c.folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot read the platform folder: %w", err)
	}
	var sources []source
	for _, entry := range entries {
		if isPath(entry.Name()) && !strings.HasPrefix(entry.Name(), ".") {
			sources = append(sources, source{path: filepath.Join(c.folder, entry.Name())})
		}
	}
	own := sources
	for _, s := range builtInSources() {
		if !slices.ContainsFunc(own, func(own source) bool { return own.name() == s.name() }) {
			sources = append(sources, s)
		}
	}
	return sources, nil
}

var builtInSources = sync.OnceValue(func() []source {
	entries, _ := scripts.FS.ReadDir(builtInFolder) // It is embedded.
	var sources []source
	for _, entry := range entries {
		if s := (source{builtInFolder + "/" + entry.Name(), true}); s != base {
			sources = append(sources, s)
		}
	}
	return slices.Clip(sources)
})
