package scriptgen

import (
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/lua51/literal"
)

// optionsTable returns the last argument of telnet.open, with the comma before it.
func optionsTable(options [][2]string) string {
	if len(options) == 0 {
		return ""
	}
	fields := make([]string, len(options))
	for i, option := range options {
		name, value := option[0], option[1]
		if strings.Contains(name, ".") {
			name = "[" + literal.String(name) + "]"
		}
		if number, _ := strconv.Atoi(value); value != strconv.Itoa(number) && value != "true" && value != "false" {
			value = literal.String(value)
		}
		fields[i] = name + " = " + value
	}
	return ", { " + strings.Join(fields, ", ") + " }"
}
