package shellfile

import (
	"bytes"
	"strings"
	"testing"
)

func TestListing(t *testing.T) {
	got, found := parseListing("[  1.000000] eth0: up\n-rwsr-x--T+ 1 1000   50  1234 Jan  1 00:00 ./a b\n")
	if want := (listing{'-', 0o5750, "1000:50", 1234}); !found || got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func FuzzListing(f *testing.F) {
	f.Add("crw-rw-rw- 1 0 0 1, 3 Jan 1 00:00 /dev/null")
	f.Add("-rw-r--r-- 1 0 0;reboot 5")
	f.Fuzz(func(t *testing.T, output string) {
		if l, _ := parseListing(output); strings.Trim(l.owner, "0123456789:") != "" || l.mode > 0o7777 {
			t.Errorf("%+v would go into a command", l)
		}
	})
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("data"), "[  1.000000] eth0: up")
	f.Fuzz(func(t *testing.T, data []byte, noise string) {
		printfEncoding("").decode(noise)
		e := base64Encoding()
		text, _ := e.encode(data)
		if got := e.decode(strings.ReplaceAll(text, "#", "") + noise); !bytes.HasPrefix(got, data) {
			t.Errorf("got %q", got)
		}
	})
}
