package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/teltool/teltool/internal/peertest"
)

// An example is a fenced block of the manual, or one command of a shell block.
type example struct{ page, language, text string }

// manualPages returns the text of the README and of docs/, by path.
func manualPages(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("../../docs/*.md")
	inFolders, _ := filepath.Glob("../../docs/*/*.md")
	atTop, _ := filepath.Glob("../../*.md")
	pages := map[string]string{}
	for _, path := range slices.Concat(paths, inFolders, atTop) {
		text, err := os.ReadFile(path)
		peertest.Check(t, err)
		pages[filepath.ToSlash(path)] = string(text)
	}
	return pages
}

var fenced = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")

func manualExamples(t testing.TB) (examples []example) {
	for path, text := range manualPages(t) {
		if strings.Contains(path, "/guides/") { // TestGuides plays these.
			continue
		}
		page := strings.TrimSuffix(filepath.Base(path), ".md")
		for _, block := range fenced.FindAllStringSubmatch(text, -1) {
			if block[1] != "sh" {
				examples = append(examples, example{page, block[1], block[2]})
				continue
			}
			for line := range strings.Lines(block[2]) {
				if strings.Contains(line, "teltool ") {
					examples = append(examples, example{page, "sh", line})
				}
			}
		}
	}
	return examples
}

// writeExample writes the one example of a page that holds MARK to a file, with
// each OLD replaced. So loopback peers can stand in for the hosts that it names:
//
//	example PAGE MARK FILE [OLD NEW]...
func writeExample(ts *testscript.TestScript, _ bool, args []string) {
	found := slices.DeleteFunc(manualExamples(testOf(ts)), func(e example) bool { return e.page != args[0] || !strings.Contains(e.text, args[1]) })
	if len(found) != 1 {
		ts.Fatalf("%d examples of %s hold %q", len(found), args[0], args[1])
	}
	text := found[0].text
	for pair := range slices.Chunk(args[3:], 2) {
		if !strings.Contains(text, pair[0]) { // Run as it is, it might reach past loopback.
			ts.Fatalf("there is no %q in %s", pair[0], text)
		}
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(text), 0o644))
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages := manualPages(t)
	link, unsafe := regexp.MustCompile(`\]\(([^:)#]*)(?:#([^)]+))?\)`), regexp.MustCompile(`[^a-z0-9 #\n-]`)
	for path, text := range pages {
		for _, to := range link.FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
			target := path
			if to[1] != "" {
				target = filepath.ToSlash(filepath.Join(filepath.Dir(path), to[1]))
			}
			headings := strings.ReplaceAll(unsafe.ReplaceAllString(strings.ToLower(pages[target]), ""), " ", "-")
			if _, err := os.Stat(target); err != nil || to[2] != "" && !strings.Contains(headings, "#-"+to[2]+"\n") {
				t.Errorf("%s: %s leads nowhere", path, to[0])
			}
		}
	}
}
