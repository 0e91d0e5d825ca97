package lua_test

import (
	"testing"

	"github.com/teltool/teltool/internal/lua51/literal"
	"github.com/teltool/teltool/lua"
)

func FuzzCSV(f *testing.F) {
	f.Add("\ufeffname,port\r\nsw1,\"a,\"\"b\"\"\n\"\n,\n")
	f.Add("a\x00")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := runSource(t.Context(), t, `
			local ok, rows = pcall(csv.decode, ...)
			if not ok then return check.contains(rows.message, "csv.decode: ") end
			local plain = { header = false }
			rows = csv.decode(..., plain)
			check.equal(#csv.decode(csv.encode(rows, plain), plain), #rows)`, lua.Env{Args: []string{text}}); err != nil {
			t.Error(err)
		}
	})
}

func FuzzLiteralsAreReadAsWritten(f *testing.F) {
	f.Add("a\"\\\r\n\x001\xff\u2028é]]")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := runSource(t.Context(), t, "assert(... == "+literal.String(text)+")", lua.Env{Args: []string{text}}); err != nil {
			t.Error(err)
		}
	})
}
