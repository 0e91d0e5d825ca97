package page

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/net/html"

	"github.com/teltool/teltool/internal/peertest"
)

// elements returns the tags and attributes that a browser finds in a page which has text in every field.
func elements(t *testing.T, text string) (found []string) {
	row := Row{Cells: []Cell{{text, Bad, text}, Text(text)}, Details: []Detail{{text, text, false}, {text, "+" + text, true}}}
	p := Page{Title: text, Headline: text, Note: text, Counts: []Count{{text, 1, Bad}}, Problems: []string{text}, Tables: []Table{{text, []string{text}, []Row{row}, 1, Main}}}
	path := filepath.Join(t.TempDir(), "page.html")
	peertest.Check(t, p.Write(path))
	file, err := os.Open(path)
	peertest.Check(t, err)
	defer file.Close()
	document, err := html.Parse(file)
	peertest.Check(t, err)
	for node := range document.Descendants() {
		if node.Type == html.ElementNode && !slices.Contains([]string{"ins", "del", "i"}, node.Data) {
			found = append(found, node.Data)
			for _, attribute := range node.Attr {
				found = append(found, attribute.Key)
			}
		}
	}
	return found
}

func FuzzTextStaysText(f *testing.F) {
	f.Add(`"></title></pre></table><script>alert(1)</script><img src=x>`)
	f.Add("' onclick='x\n-<!--\x00\xff%s")
	f.Fuzz(func(t *testing.T, text string) {
		got, want := elements(t, "x"+text), elements(t, "x")
		if !slices.Equal(got, want) || slices.Contains(got, "src") || slices.Contains(got, "href") {
			t.Errorf("got %v, wanted %v", got, want)
		}
	})
}
