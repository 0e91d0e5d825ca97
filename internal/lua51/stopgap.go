package lua51

import (
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

type fileSet struct{}

func (fileSet) close() error                       { return nil }
func reword(s string) string                       { return s }
func rewrite(block []ast.Stmt) ([]ast.Stmt, error) { return block, nil }
func link(p *lua.FunctionProto, names map[string]bool) {
	names["string"] = true
	for _, c := range p.Constants {
		names[c.String()] = true
	}
	for _, c := range p.FunctionPrototypes {
		link(c, names)
	}
}
func setBasicMetatables(*lua.LState) {}
func borrowed(name string, open lua.LGFunction) Global {
	return Global{name, func(L *lua.LState) lua.LValue {
		L.G.Registry = L.NewTable()
		return Call(L, L.NewFunction(open))
	}}
}
func stringLibrary() Global { return borrowed("string", lua.OpenString) }
func tableLibrary() Global  { return borrowed("table", lua.OpenTable) }
func mathLibrary() Global   { return borrowed("math", lua.OpenMath) }
func osLibrary() Global     { return borrowed("os", lua.OpenOs) }
func ioLibrary() Global     { return borrowed("io", lua.OpenIo) }
func debugLibrary() Global  { return borrowed("debug", lua.OpenDebug) }
