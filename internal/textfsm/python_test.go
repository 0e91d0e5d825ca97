package textfsm

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

type sample struct{ Template, Text string }

type answer struct {
	Failed  bool
	Rows    json.RawMessage
	Seconds float64
}

// askPython has Debian's python3-textfsm parse the samples.
func askPython(t testing.TB, samples []sample, rounds int) (answers []answer) {
	t.Helper()
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import textfsm").Run() != nil {
		peertest.Missing(t, "python3-textfsm")
	}
	input, err := json.Marshal(samples)
	peertest.Check(t, err)
	cmd := exec.Command(python, "-W", "ignore", "testdata/oracle.py", strconv.Itoa(rounds))
	var problems strings.Builder
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &problems
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, &problems)
	}
	peertest.Check(t, json.Unmarshal(output, &answers))
	return answers
}

func (c Cell) MarshalJSON() ([]byte, error) {
	if c.IsList {
		return json.Marshal(append([]Item{}, c.Items...))
	}
	return json.Marshal(c.Text)
}

func (i Item) MarshalJSON() ([]byte, error) {
	if i.Parts == nil {
		return json.Marshal(i.Text)
	}
	parts := map[string]string{}
	for _, part := range i.Parts {
		parts[part.Name] = part.Text
	}
	return json.Marshal(parts)
}

func asJSON(t *testing.T, rows [][]Cell) string {
	t.Helper()
	text, err := json.Marshal(append([][]Cell{}, rows...))
	peertest.Check(t, err)
	return string(text)
}

func compareWithPython(t *testing.T, samples []sample) {
	t.Helper()
	for at, want := range askPython(t, samples, 1) {
		s, table := samples[at], &Table{}
		template, err := Compile("t", s.Template)
		if err == nil {
			table, err = template.Parse(t.Context(), s.Text)
		}
		if err != nil || want.Failed {
			if err == nil || !want.Failed {
				t.Errorf("%s\non %q\nour error is %v; Python failed: %t", s.Template, s.Text, err, want.Failed)
			}
			continue
		}
		var rows [][]any
		peertest.Check(t, json.Unmarshal(want.Rows, &rows))
		wanted, err := json.Marshal(rows)
		peertest.Check(t, err)
		if got := asJSON(t, table.Rows); got != string(wanted) {
			t.Errorf("%s\non %q\ngot  %s\nwant %s", s.Template, s.Text, got, wanted)
		}
	}
}

func TestExpressionsMatchAsInPython(t *testing.T) {
	const text = "ab12 cd\nGi0/1  up\r\naa-aa\n[x]:_\nBüro\u00a0٣\fAB\u2028a{,2}\n\n  x  \rabab\n<a>\naaaa"
	var samples []sample
	for _, source := range []string{
		`\w+`, `\S+\s\S+`, `\D+\d`, `.*?\b`, `a{,2}`, `a{,}`, `a{,x}`, `\w+(?=\d)`, `(?!Gi)\S+`, `\w+(?<!2)\s`, `(?P<p>\w+)-(?P=p)`,
		`(ab)\2`, `[]x[]+`, `[^]]+`, `[[:alpha:]]`, `[a-z-[b]+`, `.*\_`, `B\ü`, `.*\Z`, `(?i:ab)`, `(?P<o><)?a(?(o)>|a)`, `\s*`, `a|ab|abab`,
		`(a|ab)(c|bab)?`, `a+?a`, `(?:ab)+`, `.{2,3}$`, `(?:\w+\s*)+`, `a{1001}|a`, `a(`, `*a`,
	} {
		samples = append(samples, sample{"Value V (" + source + ")\n\nStart\n  ^${V} -> Record\n", text})
	}
	compareWithPython(t, samples)
}

// The templates are drawn from all of the language: options, actions, states and their order.
func TestRandomTemplatesParseAsInPython(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	samples := make([]sample, 1500)
	for at := range samples {
		var template, text strings.Builder
		for _, name := range []string{"A", "B", "C"} {
			options := pick("", "", "Filldown ", "Fillup ", "Required ", "List ", "Key ", "Filldown,Required ", "List,Filldown ",
				"Required,List ", "List,Required ", "Filldown,Fillup ", "Fillup,List ")
			fmt.Fprintf(&template, "Value %s%s (%s)\n", options, name, pick(`\w+`, `\d*`, `[a-c]+`, `\S+?`, `.*`, `(?:x|y)\d?`))
		}
		template.WriteString("Value List D ((?P<k>\\w)=(?P<v>\\d)?)\n")
		for _, state := range []string{"Start", "Other"} {
			fmt.Fprintf(&template, "\n%s\n  # a comment\n", state)
			for range 1 + random.IntN(4) {
				fmt.Fprintf(&template, "  ^%s%s\n",
					pick(`${A}`, `$B\s+$C`, `${A}(?:\s+${B})?$$`, `\s+${C}`, `x ${B}`, `.*${D}`, `(?:${A}|-)\s${C}`, `$$`, `-`),
					pick("", "", " -> Record", " -> Record", " -> Continue", " -> Continue.Record", " -> Next.Clear", " -> Clearall",
						" -> Other", " -> Record Start", " -> NoRecord Other", pick(" -> End", " -> Record EOF", " -> EOF", ` -> Error "no"`)))
			}
		}
		template.WriteString(pick("", "", "\nEOF\n", "\nEnd\n"))
		for range random.IntN(12) {
			text.WriteString(pick("", " ", "x ") + pick("abc", "12", "y1", "-", "", "k=1", "é=") + pick("", " 7", " cab", "  x2") + "\n")
		}
		samples[at] = sample{template.String(), text.String()}
	}
	compareWithPython(t, samples)
}
