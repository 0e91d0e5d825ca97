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

// benchmarkBesidePython reports how many times as fast as Python's textfsm the samples are
// parsed. Neither side's time includes compiling the templates.
func benchmarkBesidePython(b *testing.B, samples []sample) {
	var python float64
	for _, a := range askPython(b, samples, 3) {
		python += a.Seconds
	}
	compiled := make([]*Template, len(samples))
	parseAll := func() {
		for at, s := range samples {
			_, err := compiled[at].Parse(b.Context(), s.Text)
			peertest.Check(b, err)
		}
	}
	for at, s := range samples {
		var err error
		compiled[at], err = Compile("t", s.Template)
		peertest.Check(b, err)
	}
	parseAll()
	for b.Loop() {
		parseAll()
	}
	b.ReportMetric(python*1e9, "python-ns/op")
	b.ReportMetric(python*float64(b.N)/b.Elapsed().Seconds(), "times-python")
}

func BenchmarkTable(b *testing.B) {
	const template = `Value Required VLAN (\d+)
Value MAC ([0-9a-f.]{14})
Value TYPE (\w+)
Value PORT (\S+)

Start
  ^Vlan\s+Mac Address
  ^-+
  ^\s*${VLAN}\s+${MAC}\s+${TYPE}\s+${PORT}\s*$$ -> Record
  ^. -> Error
`
	var text strings.Builder
	for i := range 10000 {
		fmt.Fprintf(&text, "%4d    0200.5e10.%04x    DYNAMIC     Gi1/0/%d\n", 1+i%200, i, 1+i%48)
	}
	benchmarkBesidePython(b, []sample{{template, text.String()}})
}

func BenchmarkSections(b *testing.B) {
	const template = `Value Required PORT (\S+)
Value LINK (.+?)
Value MAC (\S+)
Value DESCRIPTION (.*)
Value MTU (\d+)
Value INPUT (\d+)
Value ERRORS (\d+)

Start
  ^\S+\s+is\s+.+, -> Continue.Record
  ^${PORT}\s+is\s+${LINK},\s+line\s+protocol
  ^\s+Hardware\s+is\s+.*,\s+address\s+is\s+${MAC}
  ^\s+Description:\s+${DESCRIPTION}
  ^\s+MTU\s+${MTU}
  ^\s+${INPUT}\s+packets\s+input
  ^\s+${ERRORS}\s+input\s+errors
`
	var text strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&text, `GigabitEthernet1/0/%d is up, line protocol is up (connected)
  Hardware is Gigabit Ethernet, address is 0200.5e10.%04[1]x (bia 0200.5e10.%04[1]x)
  Description: desk %[1]d
  MTU 1500 bytes, BW 1000000 Kbit/sec, DLY 10 usec,
  Encapsulation ARPA, loopback not set
  Keepalive set (10 sec)
     %[1]d packets input, 0 bytes, 0 no buffer
     0 runts, 0 giants, 0 throttles
     0 input errors, 0 CRC, 0 frame, 0 overrun, 0 ignored
`, i)
	}
	benchmarkBesidePython(b, []sample{{template, text.String()}})
}
