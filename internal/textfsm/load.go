package textfsm

import (
	"os"
	"strings"
	"sync"

	"github.com/teltool/teltool/internal/files"
)

// A cache reads each file once for all devices, and again if it has changed.
type cache[T any] struct {
	mu     sync.Mutex
	byPath map[string]cached[T]
}

type cached[T any] struct {
	file  os.FileInfo
	value T
}

var (
	templates cache[*Template]
	indexes   cache[*Index]
)

// Load returns the template in a file.
func Load(path string) (*Template, error) { return templates.load(path, Compile) }

func (c *cache[T]) load(path string, read func(path, text string) (T, error)) (value T, err error) {
	file, err := os.Stat(path)
	if err != nil {
		return value, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if old, ok := c.byPath[path]; ok && os.SameFile(old.file, file) && old.file.ModTime().Equal(file.ModTime()) && old.file.Size() == file.Size() {
		return old.value, nil
	}
	text, err := files.ReadText(path, strings.NewReader(""))
	if err == nil {
		value, err = read(path, text.Text)
	}
	if err != nil {
		return value, err
	}
	if c.byPath == nil {
		c.byPath = map[string]cached[T]{}
	}
	c.byPath[path] = cached[T]{file, value}
	return value, nil
}
