package inventory

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/text/suggest"
)

// standardColumn is a column that teltool itself reads.
type standardColumn int

const (
	columnName standardColumn = iota
	columnHost
	columnPort
	columnPlatform
	columnUsername
	columnPassword
	columnEnable
	columnPasswordEnv
	columnEnableEnv
	standardColumns
)

var standardNames = [standardColumns]string{
	"name", "host", "port", "platform", "username", "password", "enable", "password_env", "enable_env",
}

// aliases are used only if the standard column is missing: next to "host", a column "ip"
// is a user variable. "hostname" is the address only if no other column is.
var aliases = [standardColumns][]string{
	columnName:     {"device_name"},
	columnHost:     {"ip", "ip_address", "address", "hostname", "host_name"},
	columnPlatform: {"device_type"},
	columnUsername: {"user", "user_name"},
	columnEnable:   {"secret", "enable_password", "enable_secret"},
}

const (
	optionPrefix = "telnet."
	absent       = -1
)

// header says which cell of a row holds what.
type header struct {
	columns  []string // normalised; empty for a column without a heading
	index    map[string]int
	standard [standardColumns]int
	options  []option
	protocol int  // a column that may say SSH, such as "protocol"
	isExact  bool // whether the aliases are ordinary columns
}

// option is a column that sets an option of telnet.open.
type option struct {
	name string
	at   int
}

func newHeader(headings []string) (*header, error) {
	h := &header{columns: make([]string, len(headings)), index: make(map[string]int, len(headings))}
	for at, heading := range headings {
		column := normalise(heading)
		if column == "" {
			continue
		}
		if _, twice := h.index[column]; twice {
			return nil, fmt.Errorf("the column %.128q is there twice", column)
		}
		h.columns[at], h.index[column] = column, at
		if name, isOption := strings.CutPrefix(column, optionPrefix); isOption {
			if err := endpoint.CheckName(name); err != nil {
				return nil, fmt.Errorf("column %.128q: %w", column, err)
			}
			h.options = append(h.options, option{name, at})
		}
	}
	h.standard = locate(h.columns)
	h.protocol = slices.IndexFunc(h.columns, func(column string) bool {
		return slices.Contains([]string{"protocol", "transport", "connection", "connection_type", "method"}, column)
	})
	return h, nil
}

// locate returns the place of each standard column among normalised ones.
func locate(columns []string) (places [standardColumns]int) {
	find := func(names ...string) int {
		for _, name := range names {
			if at := slices.Index(columns, name); at != absent {
				return at
			}
		}
		return absent
	}
	for column, name := range standardNames {
		if places[column] = find(name); places[column] == absent {
			places[column] = find(aliases[column]...)
		}
	}
	hostname := find("hostname", "host_name")
	if places[columnName] == absent && find("host") == absent && hostname != places[columnHost] {
		places[columnName] = hostname
	}
	return places
}

// misspelling returns a column whose name looks like a typo for a missing standard column,
// or "".
func (h *header) misspelling(of standardColumn) string {
	if h.standard[of] != absent {
		return ""
	}
	name := standardNames[of]
	for _, column := range h.columns {
		if longer := len(column) - len(name); longer*longer <= 1 && suggest.Nearest(column, []string{name}) != "" {
			return column
		}
	}
	return ""
}

// normalise returns the one spelling of a heading: "Device Type" is device_type.
// The name of an environment variable keeps its case.
func normalise(heading string) string {
	const environ = optionPrefix + "environ."
	heading = trim(heading)
	if len(heading) > len(environ) && strings.EqualFold(heading[:len(environ)], environ) {
		return environ + heading[len(environ):]
	}
	if strings.ContainsFunc(heading, isBlank) {
		heading = strings.Join(strings.FieldsFunc(heading, isBlank), "_")
	}
	return strings.ToLower(heading)
}

// isBlank also knows the invisible characters that come along with pasted text.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

func trim(text string) string { return strings.TrimFunc(text, isBlank) }

// isPasswordName reports whether a column's cells must be kept exactly as written.
func isPasswordName(column string) bool {
	return column == "password" || column == "enable" || slices.Contains(aliases[columnEnable], column) ||
		strings.HasSuffix(column, ".password") || strings.HasSuffix(column, ".passphrase") || isLoginSecret(column)
}

// HoldsPassword reports whether a column, however its name is spelt, is a secret.
func HoldsPassword(column string) bool { return isPasswordName(normalise(column)) }
