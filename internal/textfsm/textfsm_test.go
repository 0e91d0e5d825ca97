package textfsm

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

func TestBadTemplatesNameTheLineAndTheCause(t *testing.T) {
	const head = "Value PORT (\\S+)\n\nStart\n"
	for source, want := range map[string]string{
		"Value PORT \\S+\n":                  "t:1: write a value as in",
		"Value Filldwn A (.)\n":              `t:1: unknown option "Filldwn"; did you mean "Filldown"?`,
		"Value A (.)\nValue a (.)\n":         "t:2: the value a is declared twice",
		"Value A (()\n":                      "t:1: bad regular expression",
		"Value A (.)\nStart\n":               "t:2: a blank line must follow",
		"Value A (.)\n\nBegin\n":             "t: there is no state named Start",
		head + "^x\n":                        "t:4: a rule must be indented",
		head + "\n  ^x\n":                    "t:5: this rule is in no state",
		head + "  ^${PROT}\n":                `t:4: unknown value "PROT"`,
		head + "  ^x$\n":                     "t:4: $ must be followed",
		head + "  ^$PORT $PORT\n":            `t:4: bad regular expression: the name "PORT" is used twice`,
		head + "  ^x -> Record.Next\n":       `t:4: "Record.Next" is no action`,
		head + "  ^x -> Continue Start\n":    "t:4: a rule with Continue cannot change the state",
		head + "  ^x -> Other\n":             "t:4: there is no state named Other",
		head + "  ^x\n\nEOF\n  ^. -> Record": "t:7: the state EOF can have no rules",
	} {
		if _, err := Compile("t", source); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", source, err, want)
		}
	}
}

func parse(ctx context.Context, t *testing.T, source, text string) (*Table, error) {
	t.Helper()
	template, err := Compile("t", source)
	peertest.Check(t, err)
	return template.Parse(ctx, text)
}

func TestErrorActionNamesBothLines(t *testing.T) {
	_, err := parse(t.Context(), t, "Value A (.)\n\nStart\n  ^ok\n  ^. -> Error \"odd line\"\n", "ok\nwhat\x1b\n")
	if want := `t:5: odd line at line 2 of the output: "what\x1b"`; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestBytesThatAreNotUTF8AreKept(t *testing.T) {
	table, err := parse(t.Context(), t, "Value A (\\S+)\nValue B (\\S+)\n\nStart\n  ^$A $B\n", "B\xfcro \xe9t\xe9")
	if err != nil || table.Rows[0][0].Text != "B\xfcro" || table.Rows[0][1].Text != "\xe9t\xe9" {
		t.Errorf("got %+v, %v", table, err)
	}
}

func TestParsingIsBounded(t *testing.T) {
	const nested = "Value A ((?:a+)+b)\n\nStart\n  ^$A -> Record\n"
	line := strings.Repeat("a", 80)
	if table, err := parse(t.Context(), t, nested, line); err != nil || len(table.Rows) > 0 {
		t.Errorf("what RE2 can match gave %v, %v", table, err)
	}
	if _, err := parse(t.Context(), t, "Value A ((?=a)(?:a|aa|a{1,3}(?!c))+b)\n\nStart\n  ^$A\n", line+"cb"); fault.KindOf(err) != fault.Limit {
		t.Errorf("endless backtracking gave %v", err)
	}
	if _, err := parse(t.Context(), t, "Value List,Filldown A (.)\n\nStart\n  ^$A -> Record\n", strings.Repeat("a\n", 5000)); fault.KindOf(err) != fault.Limit {
		t.Errorf("a list in every row gave %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := parse(ended, t, nested, line); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		peertest.Check(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return folder
}

func TestIndex(t *testing.T) {
	index, err := OpenIndex(folderOf(t, map[string]string{
		"index": "\uFEFF# templates\r\nTemplate, Hostname, Platform, Command\r\n\r\n" +
			"slots:serials, .*, acme, sh[[ow]] mod[[ules]]\r\nnames:serials, .*, acme, sh[[ow]] all\r\n" +
			"names, .*, acme_xr, sh[[ow]] names\r\nlost, .*, acme, lost\r\nslots, .*, acme, bad(\r\n",
		"slots":   "Value Key SLOT (\\d)\nValue MODEL (\\S+)\n\nStart\n  ^$SLOT model $MODEL -> Record\n",
		"serials": "Value SLOT (\\d)\nValue SERIAL (\\S+)\n\nStart\n  ^$SLOT serial $SERIAL -> Record\n",
		"names":   "Value MODEL (\\S+)\n\nStart\n  ^. model $MODEL -> Record\n",
	}))
	peertest.Check(t, err)
	const text = "1 model A\n2 model B\n3 model C\n2 serial y\n1 serial x\n1 serial again\n"
	for _, c := range []struct{ platforms, command, want string }{
		{"acme", "sh  mod", `[["1","A","x"],["2","B","y"],["3","C",""]]`},
		{"acme_telnet", "show modules", `[["1","A","x"],["2","B","y"],["3","C",""]]`},
		{"acme", "show all", `[["A","2","y"],["B","1","x"],["C","1","again"]]`},
		{"acmexr acme_xr", "show names", `[["A"],["B"],["C"]]`},
		{"other", "show modules", `has no template for "show modules" on other`},
		{"acme", "lost", "lost"},
		{"acme", "s", "index:8: bad regular expression"},
	} {
		var got string
		if parser, err := index.Find(strings.Fields(c.platforms), c.command); err != nil {
			got = err.Error()
		} else {
			table, err := parser.Parse(t.Context(), text)
			peertest.Check(t, err)
			got = asJSON(t, table.Rows)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s on %s gave %s, want %s", c.command, c.platforms, got, c.want)
		}
	}
}

func TestIndexAsPeopleTypeIt(t *testing.T) {
	for text, want := range map[string]string{
		"Template, platform, command\nwrong, other, show a\nwrong, acme, show b\nright, acme, show a": "right",
		"Template, Platform, Command\nright, acme, show\u00a0a\nwrong, acme, show":                    "right",
		"Template, Platform, Cmd\nwrong, acme, show b":                                                "index:1: the first line must name the columns",
		"Template, Platform, Command\nwrong, acme, show a{1,2}":                                       "its line 2 is ignored",
	} {
		index, err := OpenIndex(folderOf(t, map[string]string{"index": text}))
		if err == nil {
			_, err = index.Find([]string{"acme"}, "show a") // The template is missing, so the error names it.
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}

func TestAChangedTemplateIsReadAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t")
	for _, name := range []string{"A", "LONGER"} {
		peertest.Check(t, os.WriteFile(path, []byte("Value "+name+" (.)\n\nStart\n"), 0o600))
		template, err := Load(path)
		peertest.Check(t, err)
		if again, _ := Load(path); template.values[0].name != name || again != template {
			t.Errorf("got the value %s, want %s, compiled once", template.values[0].name, name)
		}
	}
}

func FuzzTemplate(f *testing.F) {
	f.Add("Value List,Fillup A ((?P<k>\\w)\\d*)\n\nStart\n  ^${A}$$ -> Continue.Record\n  ^(?!x). -> Start\n", "a1\nb\n")
	f.Fuzz(func(t *testing.T, source, text string) {
		template, err := Compile("t", source)
		if err != nil {
			return
		}
		if table, err := template.Parse(t.Context(), text); err == nil {
			for _, row := range table.Rows {
				if len(row) != len(table.Columns) {
					t.Errorf("%d cells in %d columns", len(row), len(table.Columns))
				}
			}
		}
	})
}

func FuzzIndex(f *testing.F) {
	f.Add("Template, Platform, Command\na:b, acme, sh[[ow]] x\n", "sh x")
	f.Fuzz(func(_ *testing.T, text, command string) {
		if index, err := readIndex("index", text); err == nil {
			for _, e := range index.entries {
				_, _ = e.matches("acme", command) // it must only not panic
			}
		}
	})
}

// A quick match must find what RE2 finds.
func FuzzQuickMatch(f *testing.F) {
	for _, source := range []string{`(\S+)\s+(\d{1,3}?)(.*)$`, `(a|ab)(c|bcd)?(?i:D)*`, `(?:(a)|b)+?c\b`, `(\w+\s*){2,3}`, `(a*)+x`} {
		f.Add(source, "abcd 123 x")
	}
	f.Fuzz(func(t *testing.T, source, line string) {
		e, err := compileExpression(source)
		s := new(subject).set(line)
		if err != nil || e.quick == nil || !s.plain {
			return
		}
		if re, err := e.re2(); err == nil {
			got, _ := e.match(s)
			if want := re.FindStringSubmatchIndex(line); !slices.Equal(got, want) {
				t.Errorf("%s on %q gave %v, want %v", source, line, got, want)
			}
		}
	})
}
