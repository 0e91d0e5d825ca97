package files

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxNameLen leaves room for an extension and a temporary suffix in the 255 bytes that file
// systems allow.
const maxNameLen = 200

// SafeName returns a file name that is the same, and valid, on every system. It
// stays in its folder and is not hidden, and different names get different ones.
// What has to be escaped is written as in a URL: "a/b" becomes "a%2Fb".
func SafeName(name string) string {
	if name == "" {
		return "%"
	}
	var escaped []byte
	copied := 0
	for at := 0; at < len(name); {
		r, size := utf8.DecodeRuneInString(name[at:])
		first, last := at == 0, at+size == len(name)
		if forbidden(r) || (first || last) && (r == '.' || r == ' ') || first && reservedOnWindows(name) {
			escaped = append(escaped, name[copied:at]...)
			for _, c := range []byte(name[at : at+size]) {
				escaped = fmt.Appendf(escaped, "%%%02X", c)
			}
			copied = at + size
		}
		at += size
	}
	if copied > 0 {
		name = string(escaped) + name[copied:]
	}
	if len(name) > maxNameLen {
		sum := sha256.Sum256([]byte(name))
		name = fmt.Sprintf("%s%%~%x", strings.ToValidUTF8(name[:maxNameLen-34], ""), sum[:16])
	}
	return name
}

func forbidden(r rune) bool {
	switch r {
	case '/', '\\', ':', '*', '?', '"', '<', '>', '|', '%', utf8.RuneError:
		return true
	}
	return unicode.IsControl(r)
}

// reservedOnWindows reports whether name stands for a device there, as NUL and com1.cfg do.
func reservedOnWindows(name string) bool {
	stem, _, _ := strings.Cut(name, ".")
	is := func(word string) bool { return strings.EqualFold(stem, word) }
	if len(stem) == 4 && '0' <= stem[3] && stem[3] <= '9' {
		stem = stem[:3]
		return is("com") || is("lpt")
	}
	return is("con") || is("prn") || is("aux") || is("nul")
}
