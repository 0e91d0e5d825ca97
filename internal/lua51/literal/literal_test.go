package literal_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/teltool/teltool/internal/lua51/literal"
	"github.com/teltool/teltool/lua"
)

func FuzzLuaReadsItBack(f *testing.F) {
	for _, text := range []string{"", `say "hi" \n`, "\x001\r\n\t\x1b[0m", "Zürich\xff\u202e", "[a-z]", "[[:alpha:]]", "]]=]"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		sources := []string{literal.String(text)}
		if !strings.ContainsFunc(text, unicode.IsControl) {
			sources = append(sources, strings.TrimPrefix(literal.Regexp(text), "re "))
		}
		for _, source := range sources {
			var got strings.Builder
			script, err := lua.Compile("literal.lua", []byte("io.write("+source+")"))
			if err == nil {
				_, err = script.Run(t.Context(), lua.Env{Stdout: &got})
			}
			if err != nil || got.String() != text {
				t.Errorf("%s: got %q, %v; want %q", source, &got, err, text)
			}
		}
	})
}
