package foreign

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func FuzzCloginrc(f *testing.F) {
	f.Add("add user sw* ops\nadd password {sw[12]} {a\\ b} \"$env(X)\"\nadd method * {telnet:2001} ssh\nadd autoenable * 1\nadd noenable * 0\nadd timeout * 9\n", "sw1")
	path := filepath.Join(f.TempDir(), "cloginrc")
	f.Fuzz(func(t *testing.T, text, device string) {
		if strings.ContainsAny(text, "/\x00") || strings.Contains(text, "include") { // It would read this machine's files.
			return
		}
		peertest.Check(t, os.WriteFile(path, []byte(text), 0o600))
		reader := Reader{Warn: func(string) {}, Getenv: func(string) string { return filepath.Dir(path) }}
		logins, err := reader.ReadLogins(path)
		if err != nil {
			if !strings.Contains(err.Error(), path) {
				t.Errorf("the error names no place: %v", err)
			}
			return
		}
		values, _ := logins.For(device)
		for _, v := range values {
			if v.Column == "" {
				t.Errorf("%+v has no column", v)
			}
		}
	})
}
