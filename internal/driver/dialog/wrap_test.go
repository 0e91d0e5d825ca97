package dialog

import (
	"strings"
	"testing"
)

// Behind a console server, bash wraps at 80 columns whatever it has been told.
func TestBashPrintsACharacterTwiceToWrap(t *testing.T) {
	const text = "cp /etc/hosts /mnt/backup-2"
	for at := 1; at < len(text); at++ {
		if keys, _, _, _ := play(Command{Text: text, Careful: true}, text[:at]+"\r"+text[at-1:]); keys[1] != "\r" {
			t.Errorf("wrapped at %d, the whole line got %q", at, keys[1])
		}
		if keys, _, _, _ := play(Command{Text: text, Careful: true}, text[:at]+"\r\n"+text[at-1:]); text[at-1] != ' ' && at > 1 && strings.Contains(keys[1], "\r") {
			t.Errorf("Enter was pressed with character %d doubled", at)
		}
	}
}
