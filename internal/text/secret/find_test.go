package secret_test

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/text/secret"
)

// streamed masks text in writes of the given size.
func streamed(t *testing.T, set *secret.Set, text string, size int) string {
	t.Helper()
	var out strings.Builder
	writer := set.Writer(&out)
	for ; text != ""; text = text[min(size, len(text)):] {
		if _, err := writer.Write([]byte(text[:min(size, len(text))])); err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestASecretIsMaskedByWhereItStands(t *testing.T) {
	// In each text, § is the secret where it must be masked.
	for password, texts := range map[string][]string{
		"admin": {
			"§", "§§", "administrative sysadmin admin2 network-admin admin_state",
			"Password: §\r\n", "Password:§Login incorrect", "pw=§&a", `"§" '§'`, "ftp://ops:§@host", "§- -§.",
			`"a\n§\x00§"`, "a%3A§", "\x1b[1m§\x1b[m", "mysql -p§", "密码§",
		},
		"password":         {"service password-encryption", "passwords §"},
		"1234":             {"pin § of 512345"},
		"hunter2":          {"x§x"},
		"correcthorsepony": {"x§x"},
		" two words ":      {"key §\n", "key  § \n"}, //nolint:gocritic // the spaces are what is tested
		"#!":               {"a§b"},
	} {
		var set secret.Set
		set.Add(password)
		for _, marked := range texts {
			text := strings.ReplaceAll(marked, "§", strings.TrimSpace(password))
			if got := set.Replace(text, "§"); got != marked {
				t.Errorf("got %q, want %q", got, marked)
			}
			if got, want := streamed(t, &set, text, 1), strings.ReplaceAll(marked, "§", secret.Mask); got != want {
				t.Errorf("streamed: got %q, want %q", got, want)
			}
		}
	}
}

func FuzzStreamsMaskAsTextsDo(f *testing.F) {
	f.Add("ab", "b-a", "ab-ab ab-a Password: abc \\nab ab_", uint8(0))
	f.Fuzz(func(t *testing.T, first, second, text string, size uint8) {
		var set secret.Set
		set.Add(first, second)
		if got, want := streamed(t, &set, text, 1+int(size)), set.Mask(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
