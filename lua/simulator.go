package lua

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/scripts"
)

// defaultChance is the probability of a random fault whose option is set to true.
const defaultChance = 0.2

// deviceSimulator checks the options, and leaves the rest to scripts/simulators.
func deviceSimulator(L *glua.LState) int {
	definition, err := platform.Load(vm.CheckString(L, 1))
	checked(L, err)
	if definition.File == "" && !definition.HasSimulator() {
		checked(L, fmt.Errorf("platform %s has no simulator; teltool platforms shows which have one", definition.Name))
	}
	given := checkOptions(L, 2, "hostname", "username", "password", "enable", "config", "commands", "on_line", "clock",
		"slow", "split", "pager", "log", "stall", "drop", "seed")

	settings := vm.NewTable(0, 0)
	for _, name := range []string{"hostname", "username", "password", "enable", "config"} {
		if given.value(name) != glua.LNil {
			settings.RawSetString(name, glua.LString(given.string(name, "")))
		}
	}
	for _, name := range []string{"log", "stall", "drop"} {
		if chance := option(given, name, 0, "true, false or a chance from 0 to 1", asChance); chance > 0 {
			settings.RawSetString(name, glua.LNumber(chance))
		}
	}
	if slow := given.duration("slow", 0); slow > 0 {
		settings.RawSetString("slow", toLua(slow))
	}
	settings.RawSetString("split", glua.LBool(given.bool("split", false)))
	settings.RawSetString("pager", glua.LBool(given.bool("pager", false)))
	settings.RawSetString("seed", glua.LNumber(given.int("seed", 1)%(math.MaxInt32)))
	settings.RawSetString("commands", simulatedCommands(given))
	for _, name := range []string{"on_line", "clock"} {
		settings.RawSetString(name, option(given, name, glua.LNil, "a function", func(value glua.LValue) (glua.LValue, bool) {
			return value, value.Type() == glua.LTFunction
		}))
	}
	model := glua.LString(cmp.Or(definition.Simulator, platform.Generic))
	return vm.Return(L, vm.Call(L, importSimulator(L, "lib/simulator"), model, settings))
}

func asChance(value glua.LValue) (float64, bool) {
	switch value {
	case glua.LTrue:
		return defaultChance, true
	case glua.LFalse:
		return 0, true
	}
	chance, ok := value.(glua.LNumber)
	return float64(chance), ok && 0 <= chance && chance <= 1
}

// simulatedCommands returns the option commands as a table, though it may name a folder.
func simulatedCommands(given options) glua.LValue {
	switch commands := given.value("commands").(type) {
	case *glua.LNilType:
	case glua.LString:
		answers, err := readAnswers(string(commands))
		checked(given.L, err)
		return toLua(answers)
	case *glua.LTable:
		for command, answer := range vm.Pairs(commands) {
			if command.Type() != glua.LTString || answer.Type() != glua.LTString && answer.Type() != glua.LTFunction {
				raisef(given.L, "commands[%s] must give a command its answer: a string or a function", vm.Inspect(command))
			}
		}
	default:
		raisef(given.L, `option "commands" must be a table or the name of a folder, not a %s`, commands.Type())
	}
	return given.value("commands")
}

// readAnswers reads one answer from each file. The answer to "show version" is in
// show_version.txt or "show version.txt".
func readAnswers(folder string) (map[string]string, error) {
	entries, err := os.ReadDir(folder)
	answers := map[string]string{}
	for _, entry := range entries {
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		file, err := files.ReadText(filepath.Join(folder, entry.Name()), nil)
		if err != nil {
			return nil, err
		}
		command := entry.Name()
		if strings.EqualFold(filepath.Ext(command), ".txt") {
			command = strings.TrimSuffix(command, filepath.Ext(command))
		}
		answers[command], answers[strings.ReplaceAll(command, "_", " ")] = file.Text, file.Text
	}
	return answers, err
}

// simulatorChunks maps the name of a module to its *vm.Chunk.
var simulatorChunks sync.Map

// importSimulator runs a module once in each VM, with this function as its argument.
func importSimulator(L *glua.LState, name string) glua.LValue {
	r := runOf(L)
	if value, ok := r.imported[name]; ok {
		return value
	}
	chunk, ok := simulatorChunks.Load(name)
	if !ok {
		path := "simulators/" + name + ".lua"
		source, err := scripts.FS.ReadFile(path)
		raiseIf(L, err)
		chunk, err = compiler.Compile(path, source)
		raiseIf(L, err)
		simulatorChunks.Store(name, chunk)
	}
	if r.imported == nil {
		r.imported = map[string]glua.LValue{}
	}
	importer := vm.NewFunction("import", func(L *glua.LState) int {
		return vm.Return(L, importSimulator(L, vm.CheckString(L, 1)))
	})
	r.imported[name] = vm.Call(L, chunk.(*vm.Chunk).Load(L), importer)
	return r.imported[name]
}
