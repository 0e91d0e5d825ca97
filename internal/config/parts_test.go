package config

import (
	"strings"
	"testing"
)

func FuzzSplitParts(f *testing.F) {
	f.Add("hostname a", "changeto context b", "hostname b")
	f.Fuzz(func(t *testing.T, first, title, second string) {
		parts := SplitParts(first + "\n" + PartHeading(title) + second)
		if title == "" || strings.Contains(first+title+second, "=") { // It may hold a heading of its own.
			return
		}
		if len(parts) != 2 || parts[""] != first+"\n" || parts[title] != second {
			t.Errorf("got %q", parts)
		}
	})
}

func TestAFortiGateMustShowEachDomain(t *testing.T) {
	const upToRoot = "config vdom\nedit root\nnext\nedit blue\nnext\nend\nconfig global\nend\n\nconfig vdom\nedit root\nend\n"
	if how := Sections.broken(upToRoot); how != "a virtual domain is missing" {
		t.Errorf("without the last domain: %q", how)
	}
	if how := Sections.broken(upToRoot + "\nconfig vdom\nedit blue\nend\n"); how != "" {
		t.Errorf("with it: %q", how)
	}
}
