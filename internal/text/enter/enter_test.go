package enter

import "testing"

func TestFoldHoweverItIsSplit(t *testing.T) {
	for sent, want := range map[string]string{
		"a\r\nb\r\x00c\rd\ne": "a|b|c|d\ne",
		"\r\r\n\r\n\n":        "|||\n",
		"\x00\r\x00\x00":      "\x00|\x00",
	} {
		for at := range len(sent) + 1 {
			var f Folder
			if got := string(f.Fold([]byte(sent[:at]), '|')) + string(f.Fold([]byte(sent[at:]), '|')); got != want {
				t.Errorf("%q split at %d: got %q, want %q", sent, at, got, want)
			}
		}
	}
}
