package textfsm

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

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
