package config

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// testSyntax is like that of IOS.
var testSyntax = Syntax{
	Preamble:  pattern.Set{pattern.Lazy(`^Building`)},
	Ends:      pattern.Lazy(`^end$`),
	Volatile:  pattern.Set{pattern.Lazy(`^! time`)},
	Secrets:   pattern.Set{pattern.Lazy(`secret (?:\d )?(\S+)`)},
	Banner:    Block{Opens: pattern.Lazy(`^banner motd (?P<delimiter>\^C|\S)`)},
	Blocks:    []Block{{Opens: pattern.Lazy(`^macro name`), Terminator: "@"}, {Opens: pattern.Lazy(`<<(?P<terminator>\w+)`)}},
	Negation:  "no",
	Traceless: pattern.Set{pattern.Lazy(`^crypto key`)},
}

func TestReadFindsFlaws(t *testing.T) {
	wide := "alias " + strings.Repeat("x", 74)
	for output, want := range map[string]string{
		"Building\n\nvlan 1\nend\n\n":                  "",
		"vlan 1\n" + wide + "\nntp server a\nend\n":    "",
		"banner motd ^C\n" + wide + "\nx,y\n^C\nend\n": "",
		"vlan 1\n":                                       "does not end",
		"vlan 1\nend\nPHY lost\n":                        "does not end",
		"!\n! time 1\nend\n":                             "no settings",
		"vlan 1\n" + wide + "\nx,y\nend\n":               "folded",
		wide + "\nof the\n" + wide + "\nrack two\nend\n": "folded",
	} {
		_, err := testSyntax.Read(output, Terminal{})
		if want == "" && err != nil || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %v, want %q", output, err, want)
		}
	}
}

func TestGrammars(t *testing.T) {
	for _, c := range []struct {
		grammar Grammar
		text    string
		whole   bool
	}{
		{Braces, "a {\n b \"}\"; ## {\n /* { */\n}\n", true},
		{Braces, "a {\n b {\n }\n", false},
		{Braces, "a;\nb \"cut\n", false},
		{Sections, "config a\n set b \"x\nend\n\\\"\"\nend\n", true},
		{Sections, "config a\n config b\n end\n", false},
		{Sections, "#only a comment\n", false},
		{Backslashes, "add a \\\n b\n", true},
		{Backslashes, "add a \\\n", false},
	} {
		if broken := c.grammar.broken(c.text); (broken == "") != c.whole {
			t.Errorf("%s, %q: %q", c.grammar, c.text, broken)
		}
	}
}

func TestStatements(t *testing.T) {
	for lines, want := range map[string]string{
		"a\n\n b \n":                "a|b",
		"banner motd ^C\n x\n^C\nb": "banner motd ^\n x\n^|b",
		"banner motd ^Caution^":     "banner motd ^Caution^",
		"banner motd ^C^_^\n^C":     "banner motd #^_^\n#",
		"macro name A\n x\n @\nb":   "macro name A\n x\n@|b",
		"cat <<END\n\nEND\nb":       "cat <<END\n\nEND|b",
		"a\nmacro name A\nx":        `line 2: its text is never closed by "@"`,
		"banner motd #\na # b\n#":   `line 1: the delimiter "#" stands inside the banner, so the device would drop this: " b"`,
		"\u00a0\na\x1a":             `line 2: a command is one line of text, but this holds a line break or control character: "a\x1a"`,
	} {
		statements, err := testSyntax.Statements(strings.Split(lines, "\n"), 1)
		var got []string
		for _, s := range statements {
			got = append(got, strings.Join(s.Lines, "\n"))
		}
		if err != nil {
			got = []string{err.Error()}
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%q: got %q, want %q", lines, got, want)
		}
	}
}

func TestEffectOf(t *testing.T) {
	const text = `username a secret 5 $1$abc
password old
no ip routing
ip route 10.1.0.0/16 Null0
interface GigabitEthernet0/1
 description uplink
 switchport trunk allowed vlan 10,20-30
 shutdown
interface GigabitEthernet0/2
 mtu 9000
ip access-list extended A
 10 permit tcp any any eq www
banner motd ^C
vlan 7
^C
end
`
	for lines, want := range map[string]Effect{
		"int gi0/1\n desc uplink":                              InEffect,
		"int gi 0/2\n mtu 9000":                                InEffect,
		"int gi0/1\n shutdown\nno ip routing":                  InEffect,
		"int gi0/1\n mtu 9000":                                 NotInEffect,
		"int gi0/1\n description up":                           NotInEffect,
		"int gi0/1\n no shutdown":                              NotInEffect,
		"int gi0/2\n shutdown":                                 NotInEffect,
		"int gi0/1\n switchport trunk allowed vlan add 40":     NotInEffect,
		"interface range gi0/1 - 2\n speed 100":                NotInEffect,
		"ip routing":                                           NotInEffect,
		"vlan 7":                                               NotInEffect,
		"password new":                                         NotInEffect,
		"username b secret x":                                  NotInEffect,
		"banner motd #\nKeep out\n#":                           NotInEffect,
		"int gi0/2\n no shutdown":                              Unknown,
		"int gi0/1\n switchport trunk allowed vlan add 25":     Unknown,
		"ip access-list extended A\n permit tcp any any eq 80": Unknown,
		"ip route 10.1.2.3/16 Null0":                           Unknown,
		"username a secret tiger":                              Unknown,
		"crypto key generate rsa":                              Unknown,
		"vlan 9\n name hidden":                                 Unknown,
	} {
		typed, err := testSyntax.Statements(strings.Split(lines, "\n"), 1)
		if got := testSyntax.EffectOf(typed, text); err != nil || got != want {
			t.Errorf("%q: got %d, want %d; %v", lines, got, want, err)
		}
	}
}

func FuzzReadAndStatements(f *testing.F) {
	f.Add("Building\nbanner motd ^C\nend\n^C\nmacro name A\n@\nend\n", "interface a\n no secret 5 b\ncat <<E\nE")
	f.Fuzz(func(t *testing.T, output, lines string) {
		logs := pattern.Set{pattern.Literal("%L")}
		if reading, err := testSyntax.Read(output, Terminal{Logs: logs, Widths: []int{8}}); err == nil {
			if !strings.Contains(output+"\n", reading.Text()) {
				t.Errorf("%q is no part of the output", reading.Text())
			}
			readings := Readings{Syntax: &testSyntax, Logs: logs}
			readings.Add(reading)
			readings.Add(reading)
			readings.AgreedBetweenLogs(2)
		}
		for _, grammar := range Grammars() {
			grammar.broken(output)
		}
		if typed, _ := testSyntax.Statements(strings.Split(lines, "\n"), 1); len(typed) > 0 {
			testSyntax.EffectOf(typed, output)
		}
	})
}
