package platform

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/suggest"
)

// maxEvaluationTime bounds a file that should do no more than build a table.
const maxEvaluationTime = 10 * time.Second

// read returns the platform in s. Children are the files that extend it and wait for it.
func (c *catalog) read(s source, children []source) (*Definition, error) {
	if definition, ok := c.byFile[s]; ok {
		return definition, nil
	}
	if slices.Contains(children, s) {
		return nil, fmt.Errorf("%s extends itself, through %s", s.path, children[len(children)-1].path)
	}
	chunk, err := s.compile()
	if err != nil {
		return nil, fmt.Errorf("cannot read the platform: %w", err)
	}
	table, err := evaluate(s, chunk)
	if err != nil {
		return nil, err
	}
	definition, err := c.inherit(s, table, children)
	if err == nil {
		err = readFields(table, definition.fields(chunk))
	}
	if err == nil && s != base {
		err = definition.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.path, err)
	}
	c.byFile[s] = definition
	return definition, nil
}

// inherit returns what the file in s starts from: its parent, less what identifies that.
func (c *catalog) inherit(s source, table *lua.LTable, children []source) (*Definition, error) {
	var definition Definition
	if s != base {
		from, err := c.parentOf(s, table.RawGetString("extends"))
		if err != nil {
			return nil, fmt.Errorf("extends: %w", err)
		}
		parent, err := c.read(from, append(children, s))
		if err != nil {
			return nil, err
		}
		definition = *parent
		definition.parent = parent
	}
	definition.Name, definition.File = s.name(), ""
	definition.Description, definition.Aliases, definition.Evidence, definition.Detect = "", nil, "", driver.Detect{}
	if !s.builtIn {
		definition.File = s.path
	} else if isSimulated(s.name()) {
		definition.Simulator = s.name()
	}
	return &definition, nil
}

func (c *catalog) parentOf(child source, extends lua.LValue) (source, error) {
	name, ok := extends.(lua.LString)
	switch {
	case extends == lua.LNil:
		return base, nil
	case !ok:
		return source{}, mistyped(extends, "the name of a platform")
	case child.builtIn: // No file of a user's can spoil it.
		return builtIn(string(name)), nil
	case isPath(string(name)) && filepath.IsAbs(string(name)):
		return source{path: string(name)}, nil
	case isPath(string(name)):
		return source{path: filepath.Join(filepath.Dir(child.path), string(name))}, nil
	}
	sources, err := c.sources()
	if err != nil {
		return source{}, err
	}
	var names []string
	// A file may extend the built-in platform that it replaces.
	for _, s := range slices.Concat(sources, builtInSources()) {
		if s != child && plainName(s.name()) == plainName(string(name)) {
			return s, nil
		}
		names = append(names, s.name())
	}
	return source{}, suggest.Unknown("platform", string(name), names)
}

var globals = sync.OnceValue(func() *vm.Globals { return stdlib.Globals(vm.GlobalFunc("re", newPattern)) })

// evaluate runs a file in a VM of its own, and returns the table that it made.
func evaluate(s source, chunk *vm.Chunk) (*lua.LTable, error) {
	ctx, cancel := context.WithTimeout(context.Background(), maxEvaluationTime)
	defer cancel()
	machine := vm.New(ctx, vm.Host{
		Stdin:     strings.NewReader(""),
		Stdout:    io.Discard,
		Stderr:    io.Discard,
		LookupEnv: os.LookupEnv,
		Dir:       filepath.Dir(s.path),
		Globals:   globals(),
		Owner:     s,
	})
	var returned lua.LValue
	err := machine.Do(machine.Context(), func(L *lua.LState) { returned = vm.Call(L, chunk.Load(L)) })
	if err = errors.Join(err, machine.Close()); err != nil {
		return nil, err
	}
	table, ok := returned.(*lua.LTable)
	if !ok {
		return nil, fmt.Errorf("%s: a platform file must end with return { … }", s.path)
	}
	return table, nil
}

// newPattern is re. Compiling all the built-in expressions would take longer
// than a backup does, so a test vouches for those.
func newPattern(L *lua.LState) int {
	expression := vm.CheckString(L, 1)
	if vm.OwnerOf(L).(source).builtIn {
		return vm.Return(L, &lua.LUserData{Value: pattern.Lazy(expression), Metatable: lua.LNil})
	}
	re, err := pattern.Compile(expression)
	if err != nil {
		vm.Raise(L, err)
	}
	return vm.Return(L, &lua.LUserData{Value: pattern.Of(re), Metatable: lua.LNil})
}
