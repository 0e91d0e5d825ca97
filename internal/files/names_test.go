package files

import (
	"slices"
	"testing"
)

func FuzzNamesAreReadAsWritten(f *testing.F) {
	for _, name := range []string{"sw1", "#1", `"a"`, " a", "a\nb", "Zürich 1", "'a'", UnfinishedList} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if name == "" {
			return
		}
		var got []string
		want := []string{name, "last"}
		err := Text{Text: FormatNames(want)}.EachName(func(name string) error { got = append(got, name); return nil })
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	})
}
