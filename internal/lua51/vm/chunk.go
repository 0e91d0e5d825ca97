package vm

import lua "github.com/yuin/gopher-lua"

// A Chunk is compiled Lua. It never changes, so any number of VMs may load it.
type Chunk struct {
	proto   *lua.FunctionProto
	globals []string // every global that it names
}

// NewChunk returns the chunk for a main function that names these globals.
func NewChunk(main *lua.FunctionProto, globals []string) *Chunk { return &Chunk{main, globals} }

// Load returns the chunk as a function of L's VM.
func (c *Chunk) Load(L *lua.LState) *lua.LFunction {
	vm := Of(L)
	for _, name := range c.globals {
		vm.Define(L, name)
	}
	return L.NewFunctionFromProto(c.proto)
}

// IsRunning reports whether the chunk is on the call stack of L.
func (c *Chunk) IsRunning(L *lua.LState) bool {
	for f := range frames(L) {
		if f.IsLua() && f.Fn.Proto == c.proto {
			return true
		}
	}
	return false
}
