package telnetd

import (
	"fmt"
	"strings"
	"testing"
)

var templates = map[string]string{
	"login -p -h %h %?u{-f %u}{%U}":       `["login" "-p" "-h" "a host" "ada"]`,
	"login %?U{-f %U}{none} %u":           `["login" "-f" "ada"]`,
	"login %?u{a}{%?U{b%?h{c}}{d}}e":      `["login" "bce"]`,
	"  login\t--from=%h,%U 100%% {}":      `["login" "--from=a host,ada" "100%" "{}"]`,
	`sh -c 'echo "%U" \%U' "" a\ b "%u"`:  `["sh" "-c" "echo \"ada\" %U" "" "a b" ""]`,
	`login %?U{\{\}} é`:                   `["login" "{}" "é"]`,
	"":                                    "it names no program",
	"%U":                                  "the program's own name cannot hold an expansion",
	"login %x":                            "a % must be followed by %, ? or one of the letters adhlLtTuU",
	"login %":                             "a % must be followed by %, ? or one of the letters adhlLtTuU",
	"login %?U-":                          "%?U must be followed by {",
	"login %?U{a}{b":                      "a { is not closed",
	"login 'a":                            "a ' is not closed",
	"login " + strings.Repeat("%?U{", 17): "choices are nested more than 16 deep",
}

func TestTemplatesAreSplitBeforeTheyAreExpanded(t *testing.T) {
	for text, want := range templates {
		parsed, err := parseTemplate(text)
		got := fmt.Sprintf("%q", parsed.expand(map[byte]string{'h': "a host", 'U': "ada"}))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func FuzzTemplate(f *testing.F) {
	for text := range templates {
		f.Add(text, `-f "root" %U}`)
	}
	f.Fuzz(func(t *testing.T, text, user string) {
		parsed, err := parseTemplate(text)
		if err != nil || user == "" {
			return
		}
		plain, odd := parsed.expand(map[byte]string{'U': "x"}), parsed.expand(map[byte]string{'U': user})
		if len(plain) != len(odd) || plain[0] != odd[0] {
			t.Fatalf("the user %q turns %q into %q", user, plain, odd)
		}
	})
}

func TestTOSByNumberOrName(t *testing.T) {
	for text, want := range map[string]string{"16": "0x10", "0xb8": "0xb8", "010": "0x08", "LowDelay": "0x10", "af21": "0x48", "256": "", "-1": "", "host/gate": ""} {
		var tos TOS
		if err := tos.Set(text); tos.String() != want || (err == nil) != (want != "") {
			t.Errorf("%s: got %q, %v", text, tos.String(), err)
		}
	}
	const table = "# name protocol value aliases\nslow udp 0x04\nslow tcp 0x08 crawl # bulk\n"
	for name, want := range map[string]int64{"slow": 8, "crawl": 8, "bulk": 0} {
		if got, _ := tosNamed(name, table); got != want {
			t.Errorf("%s in a table: got %d", name, got)
		}
	}
}
