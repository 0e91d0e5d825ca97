package stdlib

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/internal/lua51/vm"
)

func baseLoadstring(L *lua.LState) int {
	source := vm.CheckString(L, 1)
	chunk, err := compiler.Compile(chunkName(vm.Opt(L, 2, vm.CheckString, source)), []byte(source))
	return returnChunk(L, chunk, err)
}

// baseLoad also takes a string, as it does from Lua 5.2 on.
func baseLoad(L *lua.LState) int {
	if L.Get(1).Type() == lua.LTString {
		return baseLoadstring(L)
	}
	read, name := vm.CheckFunction(L, 1), vm.Opt(L, 2, vm.CheckString, "=(load)")
	var source lua.LString
	if err := vm.Protect(L, func(L *lua.LState) { source = readPieces(L, read) }); err != nil {
		return vm.Return(L, lua.LNil, err.Value)
	}
	chunk, err := compiler.Compile(chunkName(name), []byte(source))
	return returnChunk(L, chunk, err)
}

func readPieces(L *lua.LState, read *lua.LFunction) lua.LString {
	source := vm.Buffer{L: L}
	for {
		value := vm.Call(L, read)
		piece, ok := vm.AsString(value)
		if !ok && value != lua.LNil {
			vm.Raisef(L, "reader function must return a string")
		}
		if piece == "" {
			return source.Value()
		}
		source.Add(piece)
	}
}

// chunkName turns the name given to load into what errors show.
func chunkName(name string) string {
	const maxLength = 43
	if strings.HasPrefix(name, "=") || strings.HasPrefix(name, "@") {
		return name[1:]
	}
	shown := name[:min(len(name), maxLength)]
	if end := strings.IndexAny(shown, "\r\n"); end >= 0 {
		shown = shown[:end]
	}
	if shown != name {
		shown += "..."
	}
	return `[string "` + shown + `"]`
}

func returnChunk(L *lua.LState, chunk *vm.Chunk, err error) int {
	if err != nil {
		return vm.Return(L, lua.LNil, lua.LString(err.Error()))
	}
	return vm.Return(L, chunk.Load(L))
}

func baseLoadfile(L *lua.LState) int {
	chunk, err := compileArgument(L)
	return returnChunk(L, chunk, err)
}

func baseDofile(L *lua.LState) int {
	chunk, err := compileArgument(L)
	if err != nil {
		vm.Throw(L, lua.LString(err.Error()))
	}
	L.SetTop(0)
	L.Push(chunk.Load(L))
	L.Call(0, lua.MultRet)
	return L.GetTop()
}

// compileArgument does not use CompileFile: a script may have just rewritten the file.
func compileArgument(L *lua.LState) (*vm.Chunk, error) {
	path := vm.CheckString(L, 1)
	source, err := ReadFile(L, path)
	if err != nil {
		return nil, errors.New("cannot open " + describeFileError(path, err))
	}
	return compiler.Compile(path, []byte(source))
}

// ReadFile returns the text of a file, while other goroutines run Lua.
func ReadFile(L *lua.LState, path string) (string, error) {
	return vm.Await(L, func() (string, error) {
		file, err := os.Open(path)
		if err != nil {
			return "", err
		}
		defer file.Close()
		return readAll(file)
	})
}

// describeFileError formats err as C does: "path: No such file or directory".
func describeFileError(path string, err error) string {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	reason := cmp.Or(err.Error(), "failed")
	reason = strings.ToUpper(reason[:1]) + reason[1:]
	if path == "" {
		return reason
	}
	return path + ": " + reason
}

// packages returns the table package, which require uses whether or not a script names it.
func (s *state) packages() *lua.LTable {
	if s.packageTable == nil {
		s.packageTable = vm.NewTable(0, 5)
		s.packageTable.RawSetString("loaded", vm.NewTable(0, 1))
		s.packageTable.RawSetString("preload", vm.NewTable(0, 1))
		s.packageTable.RawSetString("path", lua.LString(""))
		s.packageTable.RawSetString("cpath", lua.LString(""))
		s.packageTable.RawSetString("config", lua.LString(string(filepath.Separator)+"\n;\n?\n!\n-"))
	}
	return s.packageTable
}

func packageField(L *lua.LState, name string) *lua.LTable {
	table, ok := stateOf(L).packages().RawGetString(name).(*lua.LTable)
	if !ok {
		vm.Raisef(L, "'package.%s' must be a table", name)
	}
	return table
}

func packageLibrary() vm.Global {
	seeall := vm.NewFunction("package.seeall", func(L *lua.LState) int {
		meta := vm.NewTable(0, 1)
		meta.RawSetString("__index", L.G.Global)
		vm.CheckTable(L, 1).Metatable = meta
		return 0
	})
	return vm.Global{Name: "package", Make: func(L *lua.LState) lua.LValue {
		table, loaded := stateOf(L).packages(), packageField(L, "loaded")
		table.RawSetString("seeall", seeall)
		loaded.RawSetString("package", table)
		loaded.RawSetString("_G", L.G.Global)
		for _, name := range []string{"coroutine", "debug", "io", "math", "os", "string", "table"} {
			loaded.RawSetString(name, vm.Of(L).Define(L, name))
		}
		return table
	}}
}

func baseRequire(L *lua.LState) int {
	name, loaded := vm.CheckString(L, 1), packageField(L, "loaded")
	if module := loaded.RawGetString(name); lua.LVAsBool(module) {
		return vm.Return(L, module)
	}
	module := vm.Call(L, findLoader(L, name), lua.LString(name))
	if module == lua.LNil {
		module = loaded.RawGetString(name)
	}
	if module == lua.LNil {
		module = lua.LTrue
	}
	loaded.RawSetString(name, module)
	return vm.Return(L, module)
}

// findLoader tries built-in modules before files: a device.lua beside the script
// is more likely another script, which must not run by accident.
func findLoader(L *lua.LState, name string) lua.LValue {
	if loader := packageField(L, "preload").RawGetString(name); loader != lua.LNil {
		return loader
	}
	builtIn := builtInLoader(L, name)
	if builtIn != nil && !vm.Of(L).FilesFirst(name) {
		return builtIn
	}
	paths := modulePaths(L, name)
	for _, path := range paths {
		chunk, err := compiler.CompileFile(path)
		switch {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
			continue
		case err != nil:
			vm.Raisef(L, "error loading module '%s': %v", name, err)
		case chunk.IsRunning(L):
			vm.Raisef(L, "module '%s' requires itself, directly or through others", name)
		}
		return chunk.Load(L)
	}
	if builtIn == nil {
		vm.Raisef(L, "module '%s' not found; tried %s", name, strings.Join(paths, ", "))
	}
	return builtIn
}

// builtInLoader returns nil if there is no built-in module of that name.
func builtInLoader(L *lua.LState, name string) *lua.LFunction {
	module, ok := vm.Of(L).Define(L, name).(*lua.LTable)
	if !ok {
		return nil
	}
	return vm.NewFunction("require", func(L *lua.LState) int { return vm.Return(L, module) })
}

// modulePaths returns where to look: beside the script, and then along package.path.
func modulePaths(L *lua.LState, name string) []string {
	if !strings.Contains(filepath.ToSlash(name), "/") {
		name = strings.ReplaceAll(name, ".", "/")
	}
	beside := name
	if !filepath.IsAbs(name) {
		beside = filepath.Join(vm.Of(L).Host().Dir, name)
	}
	paths := []string{beside + ".lua", filepath.Join(beside, "init.lua")}
	templates, _ := vm.AsString(stateOf(L).packages().RawGetString("path"))
	for template := range strings.SplitSeq(templates, ";") {
		if template != "" {
			paths = append(paths, strings.ReplaceAll(template, "?", name))
		}
	}
	return paths
}

func baseModule(L *lua.LState) int {
	name, loaded := vm.CheckString(L, 1), packageField(L, "loaded")
	module, ok := loaded.RawGetString(name).(*lua.LTable)
	if !ok {
		module = L.G.Global
		for part := range strings.SplitSeq(name, ".") {
			if module.RawGetString(part) == lua.LNil {
				module.RawSetString(part, vm.NewTable(0, 1))
			}
			if module, ok = module.RawGetString(part).(*lua.LTable); !ok {
				vm.Raisef(L, "name conflict for module '%s'", name)
			}
		}
		loaded.RawSetString(name, module)
	}
	module.RawSetString("_M", module)
	module.RawSetString("_NAME", lua.LString(name))
	module.RawSetString("_PACKAGE", lua.LString(name[:strings.LastIndexByte(name, '.')+1]))
	caller, _ := vm.FrameAt(L, 1)
	if !caller.IsLua() {
		vm.Raisef(L, "'module' not called from a Lua function")
	}
	caller.Fn.Env = module
	for _, option := range vm.ValuesFrom(L, 2) {
		vm.Call(L, option, module)
	}
	return 0
}

// checkFunctionOrLevel returns nil for level 0, which stands for the globals.
func checkFunctionOrLevel(L *lua.LState) *lua.LFunction {
	if fn, ok := L.Get(1).(*lua.LFunction); ok {
		return fn
	}
	level := vm.Opt(L, 1, vm.CheckInt, 1)
	if level == 0 {
		return nil
	}
	f, _ := vm.FrameAt(L, level)
	if f.Fn == nil {
		vm.ArgError(L, 1, "invalid level")
	}
	return f.Fn
}

func baseGetfenv(L *lua.LState) int {
	if fn := checkFunctionOrLevel(L); fn != nil && !fn.IsG {
		return vm.Return(L, fn.Env)
	}
	return vm.Return(L, L.G.Global)
}

func baseSetfenv(L *lua.LState) int {
	env, fn := vm.CheckTable(L, 2), checkFunctionOrLevel(L)
	if fn == nil || fn.IsG {
		vm.Raisef(L, "'setfenv' cannot change environment of given object")
	}
	fn.Env = env
	return vm.Return(L, fn)
}
