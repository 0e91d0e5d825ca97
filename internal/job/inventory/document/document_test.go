package document

import (
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/peertest"
)

func parse(t *testing.T, text string) *yaml.Node {
	t.Helper()
	roots, err := Parse(files.Text{Text: text})
	peertest.Check(t, err)
	return roots[0]
}

func TestJSON(t *testing.T) {
	root := parse(t, "{\"a\": \"0\\/1 \\ud83d\\udd27\",\n\t\"b\": {\"c\": 1.10, \"d\": null, \"e\": \"null\"}}")
	if got := Text(root, "a") + Text(root, "b", "c") + Text(root, "b", "d") + Text(root, "b", "e"); got != "0/1 🔧1.10null" || Get(root, "b", "e").Line != 2 {
		t.Errorf("got %s, on line %d", got, Get(root, "b", "e").Line)
	}
}

func TestMergeKeys(t *testing.T) {
	merged := Get(parse(t, "x: &x {a: 1, b: 1}\ny: &y {b: 2, c: 2}\nz: {a: 3, <<: [*x, *y]}"), "z")
	want := map[string]string{"a": "3", "b": "1", "c": "2"}
	for key, value := range Entries(merged) {
		if value.Value != want[key.Value] || Text(merged, key.Value) != value.Value {
			t.Errorf("%s is %s, or %s", key.Value, value.Value, Text(merged, key.Value))
		}
		delete(want, key.Value)
	}
	if len(want) > 0 {
		t.Errorf("missing: %v", want)
	}
}

func countNodes(node *yaml.Node) int {
	total := 1
	for _, child := range node.Content {
		total += countNodes(child)
	}
	return total
}

func FuzzEstimateBoundsTheTree(f *testing.F) {
	for _, text := range []string{"[a,a,a]", "{a,b,c}", "- a\n- b: c\n  d:", `[{"a":1},[[]]]`, "? a\n? b", "[?a,?b,?c]", "{[],[],[]}", "[a:,b:]"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		roots, _ := Parse(files.Text{Text: text})
		nodes := 0
		for _, root := range roots {
			nodes += countNodes(root)
		}
		if estimate := estimateNodes(text); nodes > estimate*3/2 {
			t.Errorf("%d nodes, but the estimate is %d", nodes, estimate)
		}
	})
}
