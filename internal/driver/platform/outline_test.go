package platform

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/expect"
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

// answer plays a device that needs no login, and has one thing to say.
func answer(conn net.Conn, prompt, command, reply, refusal string) {
	defer conn.Close()
	for keys, said := bufio.NewReader(conn), ""; ; {
		_, _ = io.WriteString(conn, said+prompt) // The read fails too.
		line, err := keys.ReadString('\r')
		if line = strings.TrimSpace(line); err != nil {
			return
		}
		if said = line + "\r\n"; line == command {
			said += reply + "\r\n"
		} else if line != "" {
			said += refusal + "\r\n"
		}
	}
}

// BenchmarkFirstDevice is what a process does from reading its platform to the first prompt of that.
func BenchmarkFirstDevice(b *testing.B) {
	folder := b.TempDir()
	for _, d := range []struct{ platform, prompt, command, reply, refusal string }{
		{"cisco_ios", "r1#", "show version", "Cisco IOS Software", "% Invalid input"},
		{"huawei_vrp", "<r1>", "display version", "Huawei Versatile Routing", "Error: Unrecognized command"},
		{"linux", "root@r1:~# ", "uname -s", "Linux", "sh: show: not found"},
	} {
		for _, name := range []string{d.platform, Auto} {
			b.Run(d.platform+"/"+name, func(b *testing.B) {
				for b.Loop() {
					c, options := newCatalog(folder), driver.Options{SkipSetup: true, Timeout: time.Minute, MaxOutput: 1 << 20, Cols: 80, Rows: 24}
					var definition *Definition
					var err error
					if name == Auto {
						definition, options.Candidates, err = c.forDetection(nil)
					} else {
						definition, err = c.load(name)
					}
					if err != nil {
						b.Fatal(err)
					}
					ours, theirs := net.Pipe()
					go answer(theirs, d.prompt, d.command, d.reply, d.refusal)
					options.Platform = &definition.Platform
					session := expect.New(ours, expect.Options{Enter: func() string { return "\r" }})
					if opened, err := driver.Open(b.Context(), session, options); err != nil || opened.Platform().Name != d.platform {
						b.Fatal("it was not detected:", err)
					}
					_ = session.Close()
				}
			})
		}
	}
}
