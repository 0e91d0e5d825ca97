package platform

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/scripts"
)

func catalogOf(t *testing.T, files map[string]string) *catalog {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return newCatalog(folder)
}

func mustLoad(t *testing.T, c *catalog, name string) *Definition {
	t.Helper()
	definition, err := c.load(name)
	if err != nil {
		t.Fatal(err)
	}
	return definition
}

// Read as a user's files, the built-in ones have every expression compiled.
func TestBuiltInFilesAreValid(t *testing.T) {
	for _, s := range append(builtInSources(), base) {
		text, err := scripts.FS.ReadFile(s.path)
		if err != nil {
			t.Fatal(err)
		}
		if s == base {
			text = []byte(strings.Replace(string(text), "return {", `return { prompt = "#",`, 1))
		}
		definition := mustLoad(t, catalogOf(t, map[string]string{"copy.lua": string(text)}), "copy")
		if s != base && definition.Description == "" {
			t.Errorf("%s has no description", s.path)
		}
	}
}

func TestNamesOfOtherTools(t *testing.T) {
	c := catalogOf(t, nil)
	for name, want := range map[string]string{
		"cisco_ios_telnet": "cisco_ios", "Cisco IOS": "cisco_ios", "cisco_xe": "cisco_ios", "ios": "cisco_ios",
		"cisco_ios_serial": "cisco_ios", "junos": "juniper_junos", "juniper_junos_telnet": "juniper_junos",
		"huawei_telnet": "huawei_vrp", "routeros": "mikrotik_routeros", "dlink_ds_telnet": "dlink",
		"generic_telnet": "generic", "NXOS": "cisco_nxos", "procurve": "hp_procurve",
	} {
		if got := mustLoad(t, c, name).Name; got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestNoTwoPlatformsShareAName(t *testing.T) {
	all, err := catalogOf(t, nil).all()
	if err != nil {
		t.Fatal(err)
	}
	owners := map[string]string{}
	for _, definition := range all {
		for _, name := range append([]string{definition.Name}, definition.Aliases...) {
			if owner, taken := owners[plainName(name)]; taken {
				t.Errorf("%s belongs to %s and to %s", name, owner, definition.Name)
			}
			owners[plainName(name)] = definition.Name
		}
	}
}

func TestExtending(t *testing.T) {
	c := catalogOf(t, map[string]string{
		"acme.lua": `return { extends = "cisco_ios", setup = "no page", errors = { "Nope" }, enable = false,
			config = { command = "show all", restless = false, check = function() return true end } }`,
		"acme2.lua":     `return { extends = "./acme.lua", aliases = { "two" } }`,
		"cisco_asa.lua": `return { extends = "cisco_asa", setup = {} }`,
	})
	acme, ios := mustLoad(t, c, "two"), mustLoad(t, c, "cisco_ios")
	for what, holds := range map[string]bool{
		"commands replace":         slices.Equal(acme.Setup, []string{"no page"}),
		"patterns add":             acme.Errors.Match([]byte("Nope")) && acme.Errors.Match([]byte("% Invalid input")),
		"tables merge":             acme.Config.Command == "show all" && acme.Syntax.Ends.Match([]byte("end")),
		"false takes away":         acme.Enable.Command == "" && len(acme.Syntax.Volatile) == 0,
		"hooks are inherited":      acme.Config.Check != nil,
		"detection is not":         acme.Detect.Command == "",
		"the parent is untouched":  !ios.Errors.Match([]byte("Nope")) && ios.Config.Command == "show running-config",
		"a built-in can be shaded": len(mustLoad(t, c, "cisco_asa").Setup) == 0,
	} {
		if !holds {
			t.Errorf("not so: %s", what)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		`return { promt = "#" }`:                               `unknown field "promt"; did you mean "prompt"?`,
		`return { prompt = "#", config = { comand = "x" } }`:   `bad.lua: config: unknown field "comand"`,
		`return { prompt = "#", setup = { "a", 5 } }`:          "setup: item 2: must be a string, not a number",
		`return { prompt = "#", setup = "a\nreload" }`:         "must be one line of text",
		`return { prompt = "#", pagers = { "More", " " } }`:    "must be a pair",
		`return { prompt = "#", errors = { "" } }`:             "would match every line",
		`return { prompt = "#", configure = { enter = "c" } }`: "needs configure.leave",
		"return {\n prompt = re [[(]] }":                       "bad.lua:2: bad regular expression",
		"return {\n prompt = }":                                "bad.lua:2:",
		`return { extends = "cisco_io" }`:                      `did you mean "cisco_ios"?`,
		`return { extends = "bad.lua" }`:                       "extends itself",
		`return {}`:                                            "prompt is missing",
		`local x = {}`:                                         "must end with return",
	} {
		if _, err := catalogOf(t, map[string]string{"bad.lua": text}).load("bad"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %q", text, err, want)
		}
	}
}

func TestUnknownNames(t *testing.T) {
	for name, want := range map[string]string{
		"cisco_iso":     `did you mean "cisco_ios"?`,
		"cisco_ios_ssh": "set the transport to ssh",
		"common":        "unknown platform",
		"missing.lua":   "missing.lua",
	} {
		if _, err := catalogOf(t, nil).load(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
