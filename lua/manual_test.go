package lua

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/scripts"
)

func readAll(t *testing.T, files fs.FS, patterns ...string) string {
	t.Helper()
	var all strings.Builder
	for _, pattern := range patterns {
		paths, err := fs.Glob(files, pattern)
		peertest.Check(t, err)
		for _, path := range paths {
			text, err := fs.ReadFile(files, path)
			peertest.Check(t, err)
			all.Write(text)
		}
	}
	return all.String()
}

// bindings returns every name that scripts can use, spelt as fs.read, regexp:match or server.port.
func bindings() (names []string) {
	for _, m := range modules() {
		names = append(names, m.name)
		for _, member := range m.members() {
			names = append(names, m.name+"."+member)
		}
		for _, c := range m.classes {
			for _, method := range c.methods {
				names = append(names, c.name+":"+method.Name)
			}
			for _, field := range c.fields {
				names = append(names, c.name+"."+field.Name)
			}
		}
	}
	return names
}

// definitions returns the functions, globals and fields in LuaLS definitions, in lower case.
func definitions(source string) (functions, others []string) {
	class, lines := "", regexp.MustCompile(`(?m)^(function |---@class |---@field |)([\w.:]*\w)( =|)`)
	for _, m := range lines.FindAllStringSubmatch(strings.ToLower(source), -1) {
		switch keyword, name := m[1], m[2]; {
		case keyword == "function ":
			functions = append(functions, name)
		case keyword == "---@class ":
			class = name[strings.LastIndexByte(name, '.')+1:]
		case keyword == "---@field ":
			others = append(others, class+"."+name)
		case m[3] != "":
			others = append(others, name)
		}
	}
	return functions, others
}

func TestDefinitionsMatchTheBindings(t *testing.T) {
	source := readAll(t, scripts.FS, "types/*.lua")
	if _, err := Compile("types", []byte(source)); err != nil {
		t.Error(err)
	}
	functions, others := definitions(source)
	bound := strings.Fields(strings.ToLower(strings.Join(bindings(), " ")))
	for _, name := range bound {
		if !slices.Contains(functions, name) && !slices.Contains(others, name) {
			t.Errorf("scripts/types does not define %s", name)
		}
	}
	for _, name := range functions {
		if !slices.Contains(bound, name) {
			t.Errorf("scripts/types defines %s, which does not exist", name)
		}
	}
}

func isModuleMember(owner, member string) bool {
	return slices.ContainsFunc(modules(), func(m module) bool { return m.name == owner && slices.Contains(m.members(), member) })
}

func TestManualMatchesTheBindings(t *testing.T) {
	manual := readAll(t, os.DirFS("../docs/reference"), "lua.md", "inventory.md", "backups.md", "testing.md", "sessions.md", "screens.md", "devices.md", "boards.md", "tree.md", "tables.md", "collect.md")
	bound := bindings()
	for _, name := range bound {
		// An object goes by any name, as in s:send.
		mention := `\b` + regexp.QuoteMeta(name) + `\b`
		if at := strings.IndexAny(name, ".:"); at >= 0 && (name[at] == ':' || !isModuleMember(name[:at], name[at+1:])) {
			mention = `\w` + regexp.QuoteMeta(name[at:]) + `\b`
		}
		if !regexp.MustCompile(mention).MatchString(manual) {
			t.Errorf("the manual does not mention %s", name)
		}
	}
	for _, m := range modules() {
		for _, call := range regexp.MustCompile(`\b(`+m.name+`\.\w+) ?[({]`).FindAllStringSubmatch(manual, -1) {
			if m.funcs != nil && !slices.Contains(bound, call[1]) {
				t.Errorf("the manual has %s, which does not exist", call[1])
			}
		}
	}
}
