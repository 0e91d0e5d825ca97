package inventory

import (
	"slices"
	"strings"
	"testing"
)

func FuzzSelectionKeepsTheOrderAndNeverEmptiesSilently(f *testing.F) {
	for _, pattern := range []string{"sw[12],!sw2", "site=Os*,Rome", "site!=Oslo", `!\`} {
		f.Add(pattern)
	}
	listed := mustRead(f, "a.csv", "name,host,site\nsw1,a,Oslo\nsw2,b,Rome\n\"sw,[3]\",c,\n")
	f.Fuzz(func(t *testing.T, pattern string) {
		if strings.Contains(pattern, "@") { // It would read this machine's files.
			return
		}
		check := func(kept []*Device, err error) {
			inOrder := slices.DeleteFunc(slices.Clone(listed), func(d *Device) bool { return !slices.Contains(kept, d) })
			if err == nil && (len(kept) == 0 || !slices.Equal(kept, inOrder)) {
				t.Errorf("%q chose %q", pattern, Names(kept))
			}
		}
		check(Limit(listed, []string{pattern}))
		check(Where(listed, listed, []string{pattern}))
	})
}
