package learn

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/driver/platform"
)

func TestWhatPassesForAConfiguration(t *testing.T) {
	const settings = "hostname r1\nvlan 10\n name staff\n"
	for output, want := range map[string]bool{
		settings: true,
		"Current configuration : 90 bytes\n" + settings + "end\n":                          true,
		"Current configuration : 90 bytes\n" + settings:                                    false,
		"Current configuration : 90 bytes\n!\nversion 15.0\n!\nend\n":                      false,
		"Using 90 out of 4096 bytes\n" + settings + "end\n":                                false,
		settings + "username a secret <removed>\n":                                         false,
		settings + "% Error reading the rest\nend\n":                                       false,
		"system {\n  host-name r1;\n  services {\n    telnet;\n  }\n":                      false,
		"Sorry.\nYour account may not do that.\nAsk the administrator.\n":                  false,
		"clock     Show the time\nconfig    Show the settings\nusers     Show who is on\n": false,
	} {
		f := facts{command: "show", markers: markersOf(output)}
		generic, err := platform.Load(platform.Generic)
		if err != nil {
			t.Fatal(err)
		}
		if err = checkIsConfiguration(output, f.markers, false); err == nil {
			_, err = f.onto(&generic.Platform).Syntax.Read(output, config.Terminal{})
		}
		if (err == nil) != want {
			t.Errorf("%q: got %v", output, err)
		}
	}
}

func TestAPromptFitsOtherHosts(t *testing.T) {
	for seen, other := range map[string]string{
		"sw1#": "core-2.lab>", "(a) #": "(b) >", "[admin@r1] >": "[oper@r2] >", "<r1>": "<r2>", "fw [unit 1] #": "gw [unit 12] >",
	} {
		if p := pattern.Lazy(promptPattern(seen)).Whole(); !p.MatchString(seen) || !p.MatchString(other) || p.MatchString("interface Vlan1") {
			t.Errorf("%q gave %v", seen, p)
		}
	}
}

func TestOnlyAPagerIsTakenForOne(t *testing.T) {
	for line, want := range map[string]bool{
		"<press SPACE for the rest>": true, "-- 40% -- more --": true,
		"description more desks": false, "Press any key to erase, or continue? [y/n]": false, "Password:": false,
	} {
		if got := pagerPattern(line, ""); (got != "") != want {
			t.Errorf("%q gave %q", line, got)
		}
	}
}

// Whatever a device says, the file loads, and says what was learnt.
func FuzzTextStaysText(f *testing.F) {
	for _, text := range []string{`]] os.exit() --`, `"]=]..error()..[[`, "a\x00\x1b[\xff\r\n\\", `--[[ (?P<x`, strings.Repeat("é.", 200), "# 10:00:00 ]"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := student{facts: facts{
			prompt: promptPattern("r1 " + text + "#"), pagers: []string{"x" + shape(text)}, refusal: refusalPattern(text),
			command: "show " + strings.Map(func(r rune) rune { return max(r%0x7f, ' ') }, text), markers: markersOf(text), volatile: timestampsIn(text),
		}}
		path := filepath.Join(t.TempDir(), "learnt.lua")
		if err := os.WriteFile(path, []byte(s.file(true)), 0o600); err != nil {
			t.Fatal(err)
		}
		loaded, err := platform.Load(path)
		if err != nil || loaded.Config.Command != s.command || !strings.Contains(text, "\n") && !pattern.Lazy("^"+shape(text)+"$").MatchString(text) {
			t.Errorf("got %v from\n%s", err, s.file(true))
		}
	})
}
