//go:build unix

package textfsm

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/peertest"
)

var checkout = flag.String("ntc-templates", "", "a checkout of ntc-templates, for BenchmarkCorpus")

// BenchmarkCorpus parses every real output in a checkout of ntc-templates, with compiled templates.
func BenchmarkCorpus(b *testing.B) {
	if *checkout == "" {
		b.Skip("needs -ntc-templates DIR")
	}
	index, err := OpenIndex(*checkout)
	peertest.Check(b, err)
	paths, err := filepath.Glob(filepath.Join(*checkout, "tests/*/*/*.raw"))
	peertest.Check(b, err)
	var samples []sample
	for _, path := range paths {
		folder := filepath.Dir(path)
		parser, err := index.Find([]string{filepath.Base(filepath.Dir(folder))}, strings.ReplaceAll(filepath.Base(folder), "_", " "))
		peertest.Check(b, err)
		text, err := os.ReadFile(path)
		peertest.Check(b, err)
		template, err := os.ReadFile(parser[0].name)
		peertest.Check(b, err)
		samples = append(samples, sample{string(template), string(text)})
	}
	benchmarkBesidePython(b, samples)
}

// benchmarkBesidePython reports how many times as fast as Python's textfsm the samples are
// parsed. Both sides count processor time, so that a busy machine favours neither, and
// leave out compiling the templates.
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
	start := processorTime(b)
	for b.Loop() {
		parseAll()
	}
	b.ReportMetric(python*1e9, "python-ns/op")
	b.ReportMetric(python*float64(b.N)/(processorTime(b)-start).Seconds(), "times-python")
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	peertest.Check(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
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
