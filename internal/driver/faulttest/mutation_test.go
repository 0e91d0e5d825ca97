package faulttest

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

var mutate = flag.Bool("mutate", false, "take out one rule at a time, and see that the property test fails")

// A mutation takes one rule out of the driver's source.
type mutation struct{ rule, file, old, new string }

var mutations = []mutation{
	{"Enter needs the echo", "../dialog/typing.go", "needsProof := x.Careful ||", "needsProof := false &&"},
	{"a wrong echo fails a command", "../dialog/exchange.go", `x.failure = d.Errorf(fault.Command, "the device got`, `_ = d.Errorf(fault.Command, "the device got`},
	{"an unknown reply is read back", "../statement.go", `case movedIn, d.unknownWords(reply.Remark) == "":`, `case true:`},
	{"text needs a device that takes it", "../dialog/text.go", "Move{d.AlmostTimeout(), begin}", "Move{d.Settle(), func() { d.habits.echo = EchoNone; begin() }}"},
	{"others' edits are left alone", "../transaction.go", "if !mode.Shared {", "if true {"},
	{"two readings must agree", "../config.go", "defaultReadings = 2", "defaultReadings = 1"},
	{"a configuration has content", "../../config/reading.go", "s.checkContent, ", ""},
	{"no line is folded", "../../config/reading.go", ", s.checkFolding}", "}"},
	{"a redraw closes nothing", "../dialog/frame.go", "x.redrawDoubt(tail)}", "0}"},
	{"a strange prompt may be output", "../dialog/frame.go", "end.doubt = d.longPatience()", "end.doubt = 0"},
}

func TestThePropertyTestCanFail(t *testing.T) {
	if !*mutate {
		t.Skip("it builds the driver once for each rule; run it with -mutate")
	}
	for _, m := range mutations {
		t.Run(m.rule, func(t *testing.T) {
			test := exec.Command("go", "test", "-vet=off", "-overlay", m.overlay(t), "-run", "NoWrongResult", ".", "-sessions", "6000")
			output, _ := test.CombinedOutput() // It is meant to fail.
			wrong := regexp.MustCompile(`\w+ WRONG +\d+`).FindAllString(string(output), -1)
			if t.Log(strings.Join(wrong, ", ")); len(wrong) == 0 {
				t.Errorf("no wrong result was found:\n%s", output)
			}
		})
	}
}

// overlay writes the changed source, and returns the file that tells go build of it.
func (m mutation) overlay(t *testing.T) string {
	original, err := filepath.Abs(m.file)
	peertest.Check(t, err)
	source, err := os.ReadFile(original)
	peertest.Check(t, err)
	if !strings.Contains(string(source), m.old) {
		t.Fatalf("%s no longer holds %q", m.file, m.old)
	}
	changed, overlay := filepath.Join(t.TempDir(), "changed.go"), filepath.Join(t.TempDir(), "overlay.json")
	peertest.Check(t, os.WriteFile(changed, []byte(strings.Replace(string(source), m.old, m.new, 1)), 0o600))
	description, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{original: changed}})
	peertest.Check(t, err)
	peertest.Check(t, os.WriteFile(overlay, description, 0o600))
	return overlay
}
