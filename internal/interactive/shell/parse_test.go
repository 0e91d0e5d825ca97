package shell

import (
	"slices"
	"strings"
	"testing"
)

func TestSplit(t *testing.T) {
	for line, want := range map[string][]string{
		"  set\tescape ^A ":      {"set", "escape", "^A"},
		`a "b  c"d '"\' e\ f ""`: {"a", "b  cd", `"\`, "e f", ""},
		`set quit ^\ `:           {"set", "quit", `^\`},
		`set tracefile C:\logs`:  {"set", "tracefile", `C:\logs`},
		`!echo "it's" | wc`:      {"!", `echo "it's" | wc`},
		"open !@a@b":             {"open", "!@a@b"},
		"!":                      {"!"},
	} {
		if got, err := split(line); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %q (%v), want %q", line, got, err, want)
		}
	}
}

func TestAPortMayBeginWithAMinus(t *testing.T) {
	for args, want := range map[string]string{
		"h -2323":         "h -2323  ",
		"h -telnet -4":    "h -telnet  tcp4",
		"h -6 -lbob":      "h  bob tcp6",
		"-l bob -- h -23": "h -23 bob ",
		"h -l bob -23":    "h -23 bob ",
		"h 23 -l bob":     "h 23 bob ",
	} {
		var target Target
		err := target.Parse(openFlags(&target), strings.Fields(args))
		if got := strings.Join([]string{target.Host, target.Port, target.Options.User, target.Network}, " "); err != nil || got != want {
			t.Errorf("%s: %q (%v), want %q", args, got, err, want)
		}
	}
}

func FuzzSplit(f *testing.F) {
	f.Add(`a "b c" d\ e ^\`)
	f.Fuzz(func(t *testing.T, line string) {
		words, err := split(line)
		if err != nil || strings.Contains(strings.Join(words, ""), "'") {
			return
		}
		var quoted string
		for _, word := range words {
			quoted += " '" + word + "'"
		}
		if again, err := split(quoted); err != nil || !slices.Equal(again, words) {
			t.Errorf("%q is %q, but %s is %q (%v)", line, words, quoted, again, err)
		}
	})
}

func FuzzParseRC(f *testing.F) {
	f.Add("# x\n a\nDEFAULT b\n\tc\nh:23 d\nother\n e")
	f.Fuzz(func(t *testing.T, text string) {
		source := strings.Split(text, "\n")
		for _, line := range parseRC(text, "h", 23) {
			if !strings.Contains(source[line.number-1], line.command) {
				t.Errorf("line %d does not hold %q", line.number, line.command)
			}
		}
	})
}
