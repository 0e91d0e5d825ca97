package changefile

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory"
)

func device(t testing.TB, cell string) *inventory.Device {
	t.Helper()
	inv, err := inventory.New(inventory.Defaults{Options: endpoint.Defaults()}, func(name string) (string, error) { return name, nil })
	if err == nil {
		err = inv.Add("list", []string{"name", "host", "password", "Mgmt VLAN", "empty", "cell"}, []string{"sw1", "192.0.2.1", "007", "10", "", cell})
	}
	if err != nil {
		t.Fatal(err)
	}
	return inv.Devices[0]
}

func render(d *inventory.Device, text string, maskPasswords bool) ([]string, error) {
	change, err := Parse(files.Text{Name: "change", Text: text})
	if err == nil {
		err = change.check(d)
	}
	if err != nil {
		return nil, err
	}
	return change.Render(d, maskPasswords), nil
}

func TestRender(t *testing.T) {
	d := device(t, "{{name}} $1 %s")
	for text, want := range map[string]string{
		"a\n\n b \n \n\n":                     "a|| b ",
		"hostname {{name}}\nx\n{{ HOST }}":    "hostname sw1|x|192.0.2.1",
		"{{mgmt vlan}},{{mgmt_vlan}}{{port}}": "10,1023",
		"{{cell}}":                            "{{name}} $1 %s",
		"a{{empty?}}{{missing?}}{{name?}}":    "asw1",
		`{{"{{"}}name}} {{ "}}" }}`:           "{{name}} }}",
		"system {{{name}}}":                   "system {sw1}",
		"secret {{password}}":                 "secret 007",
	} {
		if lines, err := render(d, text, false); err != nil || strings.Join(lines, "|") != want {
			t.Errorf("%q gave %q, %v; want %q", text, lines, err, want)
		}
	}
}

func TestPasswordsAreMaskedForShow(t *testing.T) {
	lines, err := render(device(t, "007"), "{{Password}} {{cell}}", true)
	if err != nil || lines[0] != "******** 007" {
		t.Errorf("got %q, %v", lines, err)
	}
}

func TestProblems(t *testing.T) {
	for _, c := range []struct{ text, cell, want string }{
		{" \n\n", "", "change holds no lines"},
		{"a\n{{name", "", "change:2: {{ is never closed"},
		{"{{ }}", "", `change:1: "{{ }}" must name one column`},
		{`{{"a" name}}`, "", "must name one column"},
		{`{{"a\nreload"}}`, "", "a line break"},
		{"{{nane}}", "", `change:1: for sw1 (list): unknown column "nane"; did you mean "name"?`},
		{"no vlan {{empty}}", "", `the column "empty" is empty`},
		{"{{cell}}", "a\nreload", `a control character ('\n')`},
		{"{{cell?}}", "a\tb", `('\t')`},
		{"{{cell}}", "a\u0085b", `('\u0085')`},
		{"{{cell}}", "a\u2028b", `('\u2028')`},
		{strings.Repeat("{{cell}}", 65), strings.Repeat("x", 1<<20), "more than 64 MiB"},
		{strings.Repeat("a\n", maxParts+1), "", "limit of 1000000 lines"},
		{strings.Repeat("{{a}}", maxParts+1), "", "limit of 1000000 placeholders"},
	} {
		if _, err := render(device(t, c.cell), c.text, false); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q gave %v, want %q", c.text, err, c.want)
		}
	}
}

// FuzzRender checks that no cell or placeholder can add a line, or touch a line without one.
func FuzzRender(f *testing.F) {
	f.Add("hostname {{name}}\n description {{ cell? }}\n", "uplink")
	f.Add("{{\"{{\"}}{{{cell}}}\n{{'x'}}", "a\rb")
	f.Add("{{", "}}")
	f.Fuzz(func(t *testing.T, text, cell string) {
		lines, err := render(device(t, cell), text, false)
		if err != nil {
			return
		}
		written := strings.Split(text, "\n")
		for at, line := range lines {
			if strings.Contains(line, "\n") || strings.Count(line, "\r") > strings.Count(written[at], "\r") ||
				!strings.Contains(written[at], "{{") && line != written[at] {
				t.Errorf("%q became %q", written[at], line)
			}
		}
	})
}
