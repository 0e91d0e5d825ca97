package lua51

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

func baseLoadstring(L *lua.LState) int {
	source := CheckString(L, 1)
	chunk, err := Compile(chunkName(Opt(L, 2, CheckString, source)), []byte(source))
	return returnChunk(L, chunk, err)
}

// baseLoad also takes a string, as it does from Lua 5.2 on.
func baseLoad(L *lua.LState) int {
	if L.Get(1).Type() == lua.LTString {
		return baseLoadstring(L)
	}
	read, name := CheckFunction(L, 1), Opt(L, 2, CheckString, "=(load)")
	var source lua.LString
	if err := Protect(L, func(L *lua.LState) { source = readPieces(L, read) }); err != nil {
		return Return(L, lua.LNil, err.Value)
	}
	chunk, err := Compile(chunkName(name), []byte(source))
	return returnChunk(L, chunk, err)
}

func readPieces(L *lua.LState, read *lua.LFunction) lua.LString {
	source := Buffer{L: L}
	for {
		value := Call(L, read)
		piece, ok := AsString(value)
		if !ok && value != lua.LNil {
			raisef(L, "reader function must return a string")
		}
		if piece == "" {
			return source.Value()
		}
		source.Add(piece)
	}
}

// chunkName turns the name given to load into what errors show.
func chunkName(name string) string {
	const longest = 43
	if strings.HasPrefix(name, "=") || strings.HasPrefix(name, "@") {
		return name[1:]
	}
	shown := name[:min(len(name), longest)]
	if end := strings.IndexAny(shown, "\r\n"); end >= 0 {
		shown = shown[:end]
	}
	if shown != name {
		shown += "..."
	}
	return `[string "` + shown + `"]`
}

func returnChunk(L *lua.LState, chunk *Chunk, err error) int {
	if err != nil {
		return Return(L, lua.LNil, lua.LString(err.Error()))
	}
	return Return(L, chunk.Load(L))
}

func baseLoadfile(L *lua.LState) int {
	chunk, err := compileArgument(L)
	return returnChunk(L, chunk, err)
}

func baseDofile(L *lua.LState) int {
	chunk, err := compileArgument(L)
	if err != nil {
		panic(newMessage(fault.Script, err.Error()))
	}
	L.SetTop(0)
	L.Push(chunk.Load(L))
	L.Call(0, lua.MultRet)
	return L.GetTop()
}

// compileArgument does not use CompileFile: a script may have just rewritten the file.
func compileArgument(L *lua.LState) (*Chunk, error) {
	path := CheckString(L, 1)
	source, err := ReadFile(L, path)
	if err != nil {
		return nil, errors.New("cannot open " + describeFileError(path, err))
	}
	return Compile(path, []byte(source))
}

// ReadFile returns the text of a file, while other goroutines run Lua.
func ReadFile(L *lua.LState, path string) (string, error) {
	return Await(L, func() (string, error) {
		file, err := os.Open(path)
		if err != nil {
			return "", err
		}
		defer file.Close()
		return ReadAll(file)
	})
}

// describeFileError words err as C does: "path: No such file or directory".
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
func (vm *VM) packages() *lua.LTable {
	if vm.packageTable == nil {
		vm.packageTable = NewTable(0, 5)
		vm.packageTable.RawSetString("loaded", NewTable(0, 1))
		vm.packageTable.RawSetString("preload", NewTable(0, 1))
		vm.packageTable.RawSetString("path", lua.LString(""))
		vm.packageTable.RawSetString("cpath", lua.LString(""))
		vm.packageTable.RawSetString("config", lua.LString(string(filepath.Separator)+"\n;\n?\n!\n-"))
	}
	return vm.packageTable
}

func packageField(L *lua.LState, name string) *lua.LTable {
	table, ok := vmOf(L).packages().RawGetString(name).(*lua.LTable)
	if !ok {
		raisef(L, "'package.%s' must be a table", name)
	}
	return table
}

func packageLibrary() Global {
	seeall := NewFunction("package.seeall", func(L *lua.LState) int {
		meta := NewTable(0, 1)
		meta.RawSetString("__index", L.G.Global)
		CheckTable(L, 1).Metatable = meta
		return 0
	})
	return Global{"package", func(L *lua.LState) lua.LValue {
		table, loaded := vmOf(L).packages(), packageField(L, "loaded")
		table.RawSetString("seeall", seeall)
		loaded.RawSetString("package", table)
		loaded.RawSetString("_G", L.G.Global)
		for _, name := range []string{"coroutine", "debug", "io", "math", "os", "string", "table"} {
			loaded.RawSetString(name, vmOf(L).define(L, name))
		}
		return table
	}}
}

func baseRequire(L *lua.LState) int {
	name, loaded := CheckString(L, 1), packageField(L, "loaded")
	if module := loaded.RawGetString(name); lua.LVAsBool(module) {
		return Return(L, module)
	}
	module := Call(L, findLoader(L, name), lua.LString(name))
	if module == lua.LNil {
		module = loaded.RawGetString(name)
	}
	if module == lua.LNil {
		module = lua.LTrue
	}
	loaded.RawSetString(name, module)
	return Return(L, module)
}

// findLoader tries built-in modules before files: a device.lua beside the script
// is more likely another script, which must not run by accident.
func findLoader(L *lua.LState, name string) lua.LValue {
	vm := vmOf(L)
	if loader := packageField(L, "preload").RawGetString(name); loader != lua.LNil {
		return loader
	}
	if module, ok := vm.define(L, name).(*lua.LTable); ok {
		return NewFunction("require", func(L *lua.LState) int { return Return(L, module) })
	}
	paths := vm.modulePaths(name)
	for _, path := range paths {
		chunk, err := CompileFile(path)
		switch {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
			continue
		case err != nil:
			raisef(L, "error loading module '%s': %v", name, err)
		case chunk.isRunning(L):
			raisef(L, "module '%s' requires itself, directly or through others", name)
		}
		return chunk.Load(L)
	}
	raisef(L, "module '%s' not found; tried %s", name, strings.Join(paths, ", "))
	return nil
}

// modulePaths returns where to look: beside the script, and then along package.path.
func (vm *VM) modulePaths(name string) []string {
	if !strings.Contains(name, "/") {
		name = strings.ReplaceAll(name, ".", "/")
	}
	beside := name
	if !filepath.IsAbs(name) {
		beside = filepath.Join(vm.host.Dir, name)
	}
	paths := []string{beside + ".lua", filepath.Join(beside, "init.lua")}
	templates, _ := AsString(vm.packages().RawGetString("path"))
	for template := range strings.SplitSeq(templates, ";") {
		if template != "" {
			paths = append(paths, strings.ReplaceAll(template, "?", name))
		}
	}
	return paths
}

func (c *Chunk) isRunning(L *lua.LState) bool {
	for f := range frames(L) {
		if f.isLua() && f.fn.Proto == c.proto {
			return true
		}
	}
	return false
}

func baseModule(L *lua.LState) int {
	name, loaded := CheckString(L, 1), packageField(L, "loaded")
	module, ok := loaded.RawGetString(name).(*lua.LTable)
	if !ok {
		module = L.G.Global
		for part := range strings.SplitSeq(name, ".") {
			if module.RawGetString(part) == lua.LNil {
				module.RawSetString(part, NewTable(0, 1))
			}
			if module, ok = module.RawGetString(part).(*lua.LTable); !ok {
				raisef(L, "name conflict for module '%s'", name)
			}
		}
		loaded.RawSetString(name, module)
	}
	module.RawSetString("_M", module)
	module.RawSetString("_NAME", lua.LString(name))
	module.RawSetString("_PACKAGE", lua.LString(name[:strings.LastIndexByte(name, '.')+1]))
	caller, _ := frameAt(L, 1)
	if !caller.isLua() {
		raisef(L, "'module' not called from a Lua function")
	}
	caller.fn.Env = module
	for _, option := range valuesFrom(L, 2) {
		Call(L, option, module)
	}
	return 0
}

// checkFunctionOrLevel returns nil for level 0, which stands for the globals.
func checkFunctionOrLevel(L *lua.LState) *lua.LFunction {
	if fn, ok := L.Get(1).(*lua.LFunction); ok {
		return fn
	}
	level := Opt(L, 1, CheckInt, 1)
	if level == 0 {
		return nil
	}
	f, _ := frameAt(L, level)
	if f.fn == nil {
		ArgError(L, 1, "invalid level")
	}
	return f.fn
}

func baseGetfenv(L *lua.LState) int {
	if fn := checkFunctionOrLevel(L); fn != nil && !fn.IsG {
		return Return(L, fn.Env)
	}
	return Return(L, L.G.Global)
}

func baseSetfenv(L *lua.LState) int {
	env, fn := CheckTable(L, 2), checkFunctionOrLevel(L)
	if fn == nil || fn.IsG {
		raisef(L, "'setfenv' cannot change environment of given object")
	}
	fn.Env = env
	return Return(L, fn)
}
