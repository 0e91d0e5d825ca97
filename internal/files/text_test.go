package files

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

var spellings = map[string]string{
	"UTF-8":            "a\nü€\n",
	"with a mark":      "\xef\xbb\xbfa\nü€\n",
	"joined files":     "\xef\xbb\xbfa\n\xef\xbb\xbfü€\n",
	"CR LF":            "a\r\nü€\r\n",
	"CR CR LF":         "a\r\r\nü€\r\r\n",
	"CR":               "a\rü€\r",
	"DOS":              "a\r\nü€\r\n\x1a",
	"Windows-1252":     "a\n\xfc\x80\n",
	"UTF-16LE":         "\xff\xfea\x00\r\x00\n\x00\xfc\x00\xac\x20\n\x00",
	"UTF-16BE":         "\xfe\xff\x00a\x00\n\x00\xfc\x20\xac\x00\n",
	"UTF-16LE no mark": "a\x00\n\x00\xfc\x00\xac\x20\n\x00",
	"UTF-16BE no mark": "\x00a\x00\n\x00\xfc\x20\xac\x00\n",
	"UTF-32LE":         "\xff\xfe\x00\x00a\x00\x00\x00\n\x00\x00\x00\xfc\x00\x00\x00\xac\x20\x00\x00\n\x00\x00\x00",
}

func TestEverySpellingReadsAlike(t *testing.T) {
	for name, data := range spellings {
		file, err := ReadText("-", strings.NewReader(data))
		if err != nil || file.Text != "a\nü€\n" {
			t.Errorf("%s: got %q, %v", name, file.Text, err)
		}
		if guessed := file.Guess != ""; guessed != (name == "Windows-1252") {
			t.Errorf("%s: the guess is %q", name, file.Guess)
		}
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04...":       "f is a workbook",
		"one\ntwo\x00":        "f:2: a NUL byte",
		"\xc3\xbc and \xfc":   "f:1: the text is neither UTF-8 nor Windows-1252",
		"one\n\x81\x8d\n":     "f:2: the text is neither UTF-8 nor Windows-1252",
		"\xff\xfea\x00b\x00c": "f:1: the file starts as UTF-16",
	} {
		if _, err := DecodeText("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, MaxTextSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadText(path, nil); err == nil || !strings.Contains(err.Error(), "limit of 256 MiB") {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range spellings {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := DecodeText("f", data)
		if err == nil && (!utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00")) {
			t.Errorf("got %q", file.Text)
		}
	})
}
