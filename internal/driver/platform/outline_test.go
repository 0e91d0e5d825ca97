package platform

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver"
)

func describe(o *outline) string {
	return fmt.Sprintf("%q %v %v %v %v %v %v", o.aliases, o.Prompt, o.Status, o.ConfigurePrompt, o.Errors, o.Answers, o.Detect)
}

func TestScanningAFileAgreesWithRunningIt(t *testing.T) {
	o := newOutliner(catalogOf(t, nil))
	for _, s := range builtInSources() {
		ran, err := o.run(s)
		if err != nil {
			t.Fatal(err)
		}
		if scanned, err := o.scan(s); err != nil {
			t.Errorf("%s slows every start; write the fields of outline.fields as plain data: %v", s.path, err)
		} else if describe(scanned) != describe(ran) {
			t.Errorf("%s:\nscanned %s\n    ran %s", s.path, describe(scanned), describe(ran))
		}
	}
}

func TestOnlyTheFilesInUseAreRun(t *testing.T) {
	c := catalogOf(t, nil)
	if _, _, err := c.forDetection(nil); err != nil {
		t.Fatal(err)
	}
	if mustLoad(t, c, "ios"); len(c.byFile) != len([]string{"common", "generic", "cisco_ios"}) {
		t.Errorf("%d files were run", len(c.byFile))
	}
}

func TestABrokenFileSpoilsNoOther(t *testing.T) {
	c := catalogOf(t, map[string]string{"generic.lua": "return {", "ios_like.lua": "return 1", "good.lua": `return { prompt = "#", aliases = "fine" }`})
	var warnings []string
	for range 2 {
		generic, candidates, err := c.forDetection(func(text string) { warnings = append(warnings, text) })
		if err != nil || generic.File != "" || candidates[0].Name != "good" || len(warnings) != 2 || !strings.Contains(warnings[1], "ios_like.lua") {
			t.Fatalf("got %v, with the warnings %q", err, warnings)
		}
		if slices.ContainsFunc(candidates, func(c *driver.Candidate) bool { return c.Name == "ios_like" }) {
			t.Error("a built-in platform stands in for the file that replaces it")
		}
	}
	for _, name := range []string{"fine", "ios", "osmocom"} {
		mustLoad(t, c, name)
	}
	if all, err := c.all(); err == nil || len(all) != len(c.candidates) {
		t.Errorf("all gave %d platforms and %v", len(all), err)
	}
}

func FuzzScanner(f *testing.F) {
	f.Add("\nreturn {\n  login = { a = true, answers = { { re [=[x]=], \"\\3\" } }, -- c\n },\n}")
	f.Fuzz(func(t *testing.T, text string) {
		o := newOutliner(nil)
		if o.scanner.readFile(text, o.fields) && !strings.Contains(text, "return {") {
			t.Error("a file that returns no table was taken")
		}
	})
}

func BenchmarkOutlines(b *testing.B) {
	folder := b.TempDir()
	for b.Loop() {
		if err := newCatalog(folder).outlineAll(); err != nil {
			b.Fatal(err)
		}
	}
}
