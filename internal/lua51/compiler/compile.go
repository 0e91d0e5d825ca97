// Package compiler turns Lua source into a [vm.Chunk]. It uses gopher-lua's
// parser, and a code generator of its own.
package compiler

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/yuin/gopher-lua/parse"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// maxSource bounds a chunk, whose syntax tree takes up to 100 times its size.
const maxSource = 16 << 20

// Compile compiles source, which may start with a byte-order mark and a #! line.
// UTF-16 and UTF-32 are read as their UTF-8. A syntax error reads "name:line: problem".
func Compile(name string, source []byte) (*vm.Chunk, error) {
	if err := checkEncodingOnce(); err != nil {
		return nil, err
	}
	if len(source) > maxSource {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB for a script", name, maxSource>>20)
	}
	source, err := files.NarrowText(name, source)
	if err != nil {
		return nil, err
	}
	source = bytes.TrimPrefix(source, []byte("\uFEFF"))
	if bytes.HasPrefix(source, []byte("#")) {
		source = slices.Concat([]byte("--"), source)
	}
	if err := checkNesting(name, source); err != nil {
		return nil, err
	}
	block, err := parse.Parse(bytes.NewReader(source), name)
	if err != nil {
		return nil, syntaxError(name, source, err)
	}
	if err := checkEscapes(name, source); err != nil {
		return nil, err
	}
	return generate(name, block)
}

// ReadSource reads a script, but no more of it than Compile needs to refuse it.
func ReadSource(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, maxSource+1)) }

func readSourceFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadSource(file)
}

// compiledFiles maps a path to its compiledFile.
var compiledFiles sync.Map

type compiledFile struct {
	size     int64
	modified time.Time
	chunk    func() (*vm.Chunk, error)
}

// CompileFile compiles a file once for the whole process, and again if it changes.
func CompileFile(path string) (*vm.Chunk, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	fresh := &compiledFile{info.Size(), info.ModTime(), sync.OnceValues(func() (*vm.Chunk, error) {
		source, err := readSourceFile(path)
		if err != nil {
			compiledFiles.Delete(path) // so that the next call tries again
			return nil, err
		}
		return Compile(path, source)
	})}
	stored, _ := compiledFiles.LoadOrStore(path, fresh)
	if known := stored.(*compiledFile); known.size == fresh.size && known.modified.Equal(fresh.modified) {
		return known.chunk()
	}
	compiledFiles.Store(path, fresh)
	return fresh.chunk()
}
