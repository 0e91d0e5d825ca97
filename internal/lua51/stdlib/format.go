package stdlib

import (
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// A directive is one conversion of C's printf, such as %-5.2f.
type directive struct {
	flags            string
	width, precision int // precision is -1 if it is left out
	verb             byte
}

func stringFormat(L *lua.LState) int {
	format, out := vm.CheckString(L, 1), vm.Buffer{L: L}
	for n := 1; ; {
		plain, rest, found := strings.Cut(format, "%")
		if out.Add(plain); !found {
			return vm.Return(L, out.Value())
		}
		if format, found = strings.CutPrefix(rest, "%"); found {
			out.Add("%")
			continue
		}
		if n++; n > L.GetTop() {
			vm.ArgError(L, n, "no value")
		}
		var d directive
		d, format = parseDirective(L, rest)
		out.Add(d.format(L, n))
	}
}

func parseDirective(L *lua.LState, text string) (d directive, rest string) {
	rest = strings.TrimLeft(text, "-+ #0")
	if d.flags = text[:len(text)-len(rest)]; len(d.flags) > 5 {
		vm.Raisef(L, "invalid format (repeated flags)")
	}
	number := func() (n int) {
		for digits := 0; isDigit(byteAt(rest, 0)); digits++ {
			if digits == 2 {
				vm.Raisef(L, "invalid format (width or precision too long)")
			}
			n, rest = n*10+int(rest[0]-'0'), rest[1:]
		}
		return n
	}
	d.width, d.precision = number(), -1
	if byteAt(rest, 0) == '.' {
		rest = rest[1:]
		d.precision = number()
	}
	if d.verb = byteAt(rest, 0); strings.IndexByte("cdiouxXeEfgGqs", d.verb) < 0 {
		vm.Raisef(L, "invalid option '%%%.1s' to 'format'", rest)
	}
	return d, rest[1:]
}

func (d directive) has(flag byte) bool { return strings.IndexByte(d.flags, flag) >= 0 }

func (d directive) format(L *lua.LState, n int) string {
	switch d.verb {
	case 'q':
		return quote(L, vm.CheckString(L, n))
	case 's':
		text := vm.ToString(L, L.Get(n)) // of any value, as from Lua 5.2 on
		if d.precision >= 0 {
			text = text[:min(len(text), d.precision)]
		}
		return d.pad("", text, false)
	case 'c':
		return d.pad("", string([]byte{byte(vm.CheckInt(L, n))}), false)
	case 'e', 'E', 'f', 'g', 'G':
		return d.float(vm.CheckNumber(L, n))
	}
	x := math.Trunc(vm.CheckNumber(L, n))
	if math.IsNaN(x) || x < math.MinInt64 || x >= 1<<64 {
		vm.ArgError(L, n, "number has no integer representation")
	}
	return d.integer(x)
}

func (d directive) integer(x float64) string {
	prefix, base, magnitude := "", 10, uint64(math.Abs(x))
	switch {
	case d.verb == 'd' || d.verb == 'i':
		prefix = d.sign(x < 0)
	case x < 0:
		magnitude = -magnitude
	}
	switch d.verb {
	case 'o':
		base = 8
	case 'x', 'X':
		if base = 16; d.has('#') && x != 0 {
			prefix = "0x"
		}
	}
	digits := strconv.FormatUint(magnitude, base)
	if x == 0 && d.precision == 0 {
		digits = ""
	}
	digits = strings.Repeat("0", max(0, d.precision-len(digits))) + digits
	if d.verb == 'o' && d.has('#') && !strings.HasPrefix(digits, "0") {
		digits = "0" + digits
	}
	return d.pad(prefix, digits, d.precision < 0)
}

func (d directive) float(x float64) string {
	sign, x := d.sign(math.Signbit(x) && !math.IsNaN(x)), math.Abs(x)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return d.pad(sign, vm.FormatNumber(x), false)
	}
	verb, precision := d.verb|('a'-'A'), d.precision
	if precision < 0 {
		precision = 6
	}
	general := verb == 'g'
	if general {
		verb, precision = 'e', max(0, precision-1)
		_, power, _ := strings.Cut(strconv.FormatFloat(x, verb, precision, 64), "e")
		if exponent, _ := strconv.Atoi(power); -4 <= exponent && exponent <= precision {
			verb, precision = 'f', precision-exponent
		}
	}
	digits, exponent, hasExponent := strings.Cut(strconv.FormatFloat(x, verb, precision, 64), "e")
	switch {
	case d.has('#') && precision == 0:
		digits += "."
	case !d.has('#') && precision > 0 && general:
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if hasExponent {
		digits += "e" + exponent
	}
	return d.pad(sign, digits, true)
}

func (d directive) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.has('+'):
		return "+"
	case d.has(' '):
		return " "
	}
	return ""
}

func (d directive) pad(prefix, text string, zerosAllowed bool) string {
	if d.verb < 'a' {
		prefix, text = strings.ToUpper(prefix), strings.ToUpper(text)
	}
	switch room := max(0, d.width-len(prefix)-len(text)); {
	case d.has('-'):
		return prefix + text + strings.Repeat(" ", room)
	case d.has('0') && zerosAllowed:
		return prefix + strings.Repeat("0", room) + text
	default:
		return strings.Repeat(" ", room) + prefix + text
	}
}

// quote returns Lua source for text.
func quote(L *lua.LState, text string) string {
	length := len(`""`) + len(text) + 3*strings.Count(text, "\x00")
	for _, escaped := range []string{`"`, `\`, "\n", "\r"} {
		length += strings.Count(text, escaped)
	}
	vm.AllocateString(L, length)
	quoted := append(make([]byte, 0, length), '"')
	for _, c := range []byte(text) {
		switch c {
		case '"', '\\', '\n':
			quoted = append(quoted, '\\', c)
		case '\r':
			quoted = append(quoted, `\r`...)
		case 0:
			quoted = append(quoted, `\000`...)
		default:
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, '"'))
}
