package diff

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func TestGitAppliesTheHunks(t *testing.T) {
	peertest.Need(t, "git", "git")
	before, after := "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\nl\nm", "new\na\nb\nd\nc\ne\nf\ng\nh\ni\nj\nk\nl\nM\n"
	path := filepath.Join(t.TempDir(), "f")
	peertest.Check(t, os.WriteFile(path, []byte(before), 0o600))
	apply := exec.Command("git", "apply")
	apply.Dir, apply.Stdin = filepath.Dir(path), strings.NewReader("--- a/f\n+++ b/f\n"+Compare(before, after).Unified())
	said, err := apply.CombinedOutput()
	if got, _ := os.ReadFile(path); string(got) != after {
		t.Errorf("got %q, %v: %s", got, err, said)
	}
}

func TestAMaskedChangeStillShows(t *testing.T) {
	mask := strings.NewReplacer("one", "*", "two", "*", "x\ny", "*").Replace
	if got := Masked("a\nkey one\n", "a\nkey two\n", mask).Unified(); got != "@@ -1,2 +1,2 @@\n a\n-key *\n+key *\n" {
		t.Error(got)
	}
	if got := Masked("x\ny\na\n", "x\ny\nb\n", mask).Unified(); got != "@@ -1,2 +1,2 @@\n *\n-a\n+b\n" {
		t.Error(got)
	}
}

func FuzzEditsLeadToTheNewText(f *testing.F) {
	f.Add("a\nb\nc\n!\nd\n!\n", "c\n!\na\nb\n!\ne")
	f.Add("", "a\n")
	f.Fuzz(func(t *testing.T, before, after string) {
		d, text := ComparePieces(strings.SplitAfterN(before, "\n", 3), []string{"", after}), slices.Collect(strings.Lines(before))
		for _, e := range slices.Backward(d.edits) {
			text = slices.Replace(text, e.before.start, e.before.end, slices.Collect(strings.Lines(after))[e.after.start:e.after.end]...)
		}
		if got := strings.Join(text, ""); got != after || (d.Unified() == "") != (before == after) {
			t.Errorf("got %q by\n%s", got, d.Unified())
		}
	})
}

func BenchmarkEveryPortChanged(b *testing.B) {
	var before strings.Builder
	for port := range 25_000 {
		fmt.Fprintf(&before, "interface GigabitEthernet0/%d\n switchport access vlan 10\n no shutdown\n!\n", port)
	}
	after := strings.ReplaceAll(before.String(), "vlan 10", "vlan 20")
	b.SetBytes(int64(len(after)))
	b.ReportAllocs()
	for b.Loop() {
		Compare(before.String(), after)
	}
}

func TestDiffShowsOnlyWhatChangedHoweverMuchThatIs(t *testing.T) {
	const ports = 1000
	var before string
	for port := range ports {
		before += fmt.Sprintf("interface Gi0/%d\n switchport access vlan 10\n no shutdown\n!\n", port)
	}
	changes := Compare(before, strings.ReplaceAll(before, "vlan 10", "vlan 20")).Unified()
	if strings.Count(changes, "\n- ") != ports || strings.Count(changes, "\n+ switchport access vlan 20") != ports || strings.Contains(changes, "\n-interface") {
		t.Errorf("%.500s", changes)
	}
}
