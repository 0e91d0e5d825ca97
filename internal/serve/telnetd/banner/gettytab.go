package banner

import (
	"strconv"
	"strings"
)

// maxIncludes bounds the chain of tc= capabilities, which may be a loop.
const maxIncludes = 32

// gettytab is a database in the format of termcap(5): for each name, the fields
// of its entry.
type gettytab map[string][]string

func parseGettytab(text string) gettytab {
	table := gettytab{}
	var entry strings.Builder
	for line := range strings.Lines(text + "\n\n") {
		line = strings.TrimLeft(strings.TrimRight(line, "\r\n"), " \t")
		if strings.HasPrefix(line, "#") {
			continue
		}
		line, continued := strings.CutSuffix(line, `\`)
		if entry.WriteString(line); continued {
			continue
		}
		fields := splitFields(entry.String())
		entry.Reset()
		for name := range strings.SplitSeq(fields[0], "|") {
			if _, defined := table[name]; !defined {
				table[name] = fields[1:]
			}
		}
	}
	return table
}

// splitFields splits an entry at each colon that no backslash quotes.
func splitFields(entry string) (fields []string) {
	start := 0
	for i := 0; i < len(entry); i++ {
		switch entry[i] {
		case '\\':
			i++
		case ':':
			fields, start = append(fields, entry[start:i]), i+1
		}
	}
	return append(fields, entry[start:])
}

// lookup returns a string capability of an entry. The first mention counts, and
// one that ends in @ cancels it.
func (t gettytab) lookup(entry, capability string) (value string, ok bool) {
	includes := 0
	var search func(entry string) (settled bool)
	search = func(entry string) bool {
		for _, field := range t[entry] {
			name, text, assigned := strings.Cut(field, "=")
			switch {
			case field == capability+"@":
				return true
			case assigned && name == capability:
				value, ok = unescape(text), true
				return true
			case assigned && name == "tc":
				if includes++; includes > maxIncludes || search(text) {
					return true
				}
			}
		}
		return false
	}
	search(entry)
	return value, ok
}

func unescape(text string) string {
	var plain []byte
	for i := 0; i < len(text); i++ {
		b := text[i]
		switch {
		case i+1 == len(text):
		case b == '^':
			i++
			b = text[i] & 0x1f
		case b == '\\':
			var size int
			b, size = escaped(text[i+1:])
			i += size
		}
		plain = append(plain, b)
	}
	return string(plain)
}

// escaped decodes what follows a backslash.
func escaped(text string) (b byte, size int) {
	if digits := min(len(text)-len(strings.TrimLeft(text, "01234567")), 3); digits > 0 {
		code, _ := strconv.ParseUint(text[:digits], 8, 16)
		return byte(code), digits
	}
	if i := strings.IndexByte("bBcCeEfFnNrRtT", text[0]); i >= 0 {
		return "\b:\x1b\f\n\r\t"[i/2], 1
	}
	return text[0], 1
}
