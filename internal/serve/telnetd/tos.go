package telnetd

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// iptosPath names types of service, in lines of NAME PROTOCOL VALUE ALIAS...
const iptosPath = "/etc/iptos"

// TOS is an IP type of service, if one was given.
type TOS struct {
	value int
	given bool
}

func (t *TOS) String() string {
	if !t.given {
		return ""
	}
	return fmt.Sprintf("%#02x", t.value)
}

// Type names the value in help.
func (*TOS) Type() string { return "TOS" }

// Set takes a number or a name.
func (t *TOS) Set(text string) error {
	value, ok := parseTOS(text)
	if !ok || value < 0 || value > 255 {
		return errors.New("expected a type of service: a number from 0 to 255, or a name such as lowdelay or af21")
	}
	*t = TOS{value: int(value), given: true}
	return nil
}

// IsTOS reports whether the value of -S is a type of service, and not a principal.
func IsTOS(text string) bool {
	_, ok := parseTOS(text)
	return ok
}

func parseTOS(text string) (value int64, ok bool) {
	if value, err := strconv.ParseInt(text, 0, 64); err == nil {
		return value, true
	}
	table, _ := os.ReadFile(iptosPath) // Few systems have it.
	return tosNamed(strings.ToLower(text), string(table))
}

func tosNamed(name, table string) (value int64, ok bool) {
	for line := range strings.Lines(strings.ToLower(table)) {
		line, _, _ = strings.Cut(line, "#")
		if f := strings.Fields(line); len(f) >= 3 && (f[1] == "tcp" || f[1] == "*") && (f[0] == name || slices.Contains(f[3:], name)) {
			value, err := strconv.ParseInt(f[2], 0, 64)
			return value, err == nil
		}
	}
	value, ok = map[string]int64{
		"lowdelay": 0x10, "throughput": 0x08, "reliability": 0x04, "mincost": 0x02, "lowcost": 0x02,
		"cs0": 0x00, "cs1": 0x20, "cs2": 0x40, "cs3": 0x60, "cs4": 0x80, "cs5": 0xa0, "cs6": 0xc0, "cs7": 0xe0,
		"af11": 0x28, "af12": 0x30, "af13": 0x38, "af21": 0x48, "af22": 0x50, "af23": 0x58,
		"af31": 0x68, "af32": 0x70, "af33": 0x78, "af41": 0x88, "af42": 0x90, "af43": 0x98, "ef": 0xb8,
	}[name]
	return value, ok
}
