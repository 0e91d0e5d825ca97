package lua

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// A Backup is a stored configuration, which stands in for the target. See [Env.Backup].
type Backup struct {
	Text     string
	Platform string // a name, or the path of a platform file
}

// A storedDevice is what device.open returns in a run on a Backup.
type storedDevice struct {
	platform *driver.Platform
	text     string
}

// withStoredDevices lets module device open a Backup. Its class has every member
// of a live device, so that a test which needs one is skipped, and a typing mistake is not.
func withStoredDevices(m module) module {
	text := func(of func(*config.Syntax, string) string) glua.LGFunction {
		return func(L *glua.LState) int {
			return vm.Return(L, glua.LString(of(&self[*storedDevice](L).platform.Syntax, vm.CheckString(L, 2))))
		}
	}
	offline := map[string]glua.LGFunction{
		"config":     storedConfig,
		"run":        storedRun,
		"tree":       storedTree,
		"close":      func(*glua.LState) int { return 0 },
		"comparable": text((*config.Syntax).Comparable),
		"redact":     text((*config.Syntax).Redact),
		"platform":   func(L *glua.LState) int { return vm.Return(L, glua.LString(self[*storedDevice](L).platform.Name)) },
		"same": func(L *glua.LState) int {
			return vm.Return(L, glua.LBool(self[*storedDevice](L).platform.Syntax.Same(vm.CheckString(L, 2), vm.CheckString(L, 3))))
		},
	}
	convert := func(members funcs, sign string) (converted funcs) {
		for _, member := range members {
			if member.Call = offline[member.Name]; member.Call == nil {
				member.Call = func(L *glua.LState) int { return needsDevice(L, "d"+sign+member.Name) }
			}
			converted = append(converted, member)
		}
		return converted
	}
	live := m.classes[slices.IndexFunc(m.classes, func(c class) bool { return c.of == reflect.TypeFor[*device]() })]
	m.classes = append(m.classes, class{live.name, reflect.TypeFor[*storedDevice](), convert(live.methods, ":"), convert(live.fields, ".")})
	return whenOffline(m, "open", openStored)
}

// withoutOfflineConnections keeps module telnet from connecting in a run on a Backup.
func withoutOfflineConnections(m module) module {
	return whenOffline(m, "open", func(L *glua.LState) int { return needsDevice(L, "telnet.open") })
}

// whenOffline gives a function of a module another body in runs on a Backup.
func whenOffline(m module, name string, offline glua.LGFunction) module {
	f := &m.funcs[slices.Index(namesOf(m.funcs), name)]
	live := f.Call
	f.Call = func(L *glua.LState) int {
		if runOf(L).env.Backup != nil {
			return offline(L)
		}
		return live(L)
	}
	return m
}

// needsDevice raises an error, which skips the running test even if the script catches it.
func needsDevice(L *glua.LState, what string) int {
	r := runOf(L)
	r.skipReason = r.secrets.Mask(what) + " needs the device, and this run has only its backup"
	vm.Raise(L, errors.New(r.skipReason))
	return 0
}

func openStored(L *glua.LState) int {
	r, host := runOf(L), L.Get(1)
	if table, ok := host.(*glua.LTable); ok {
		host = table.RawGetString("host")
	}
	if r.env.Target == nil || host != glua.LString(r.env.Target.Host) {
		return needsDevice(L, "device.open of another host")
	}
	definition, err := platform.Load(r.env.Backup.Platform)
	raiseIf(L, err)
	d := &storedDevice{&definition.Platform, r.env.Backup.Text}
	r.notePlatform(d.platform)
	r.noteConfig(d.platform, d.text)
	return vm.Return(L, newObject(d))
}

func storedConfig(L *glua.LState) int {
	d, given := self[*storedDevice](L), checkOptions(L, 2, "readings", "stored", "redact")
	if given.bool("redact", false) {
		return vm.Return(L, glua.LString(d.platform.Syntax.Redact(d.text)))
	}
	return vm.Return(L, glua.LString(d.text))
}

func storedRun(L *glua.LState) int {
	d, command := self[*storedDevice](L), vm.CheckString(L, 2)
	if shows := d.platform.Config.Command; command != shows && !config.Abbreviates(command, shows) {
		return needsDevice(L, fmt.Sprintf("the command %.100q", d.platform.Syntax.Redact(command)))
	}
	return vm.Return(L, glua.LString(strings.TrimSuffix(d.text, "\n")))
}

func storedTree(L *glua.LState) int {
	d := self[*storedDevice](L)
	tree := parseTree(L, d.platform, vm.Opt(L, 2, vm.CheckString, d.text), false)
	return vm.Return(L, tree.object(tree.Root))
}
