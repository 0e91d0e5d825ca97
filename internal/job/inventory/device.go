package inventory

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/conn/endpoint"
)

// Device is a checked row, with the defaults filled in. Its passwords come from a Keyring.
type Device struct {
	Name, Host string
	Port       int
	Platform   string // canonical
	Username   string
	Options    *endpoint.Options // shared with other devices

	source string
	row    row
}

// Place says where the device was listed, as in "switches.csv:7".
func (d *Device) Place() string {
	if d.row.line == 0 {
		return d.source
	}
	return fmt.Sprintf("%s:%d", d.source, d.row.line)
}

// Var returns the value of a column, however its name is spelt. The standard
// columns are always there, with the values in force.
func (d *Device) Var(column string) (value string, found bool) {
	column = normalise(column)
	for standard, name := range standardNames {
		if name == column {
			if value := d.standard(standardColumn(standard)); value != "" {
				return value, true
			}
		}
	}
	if at, found := d.row.header.index[column]; found {
		return d.row.cells[at], true
	}
	return "", false
}

func (d *Device) standard(column standardColumn) string {
	switch column {
	case columnName:
		return d.Name
	case columnHost:
		return d.Host
	case columnPort:
		return strconv.Itoa(d.Port)
	case columnPlatform:
		return d.Platform
	case columnUsername:
		return d.Username
	}
	return d.row.cell(column)
}

// Vars returns every column by its name in lower case, but for the secrets of further logins.
func (d *Device) Vars() map[string]string {
	vars := make(map[string]string, len(d.row.cells)+len(standardNames))
	for column, at := range d.row.header.index {
		if !isLoginSecret(column) {
			vars[column] = d.row.cells[at]
		}
	}
	for column, name := range standardNames {
		if value := d.standard(standardColumn(column)); value != "" {
			vars[name] = value
		}
	}
	return vars
}

func (r row) cell(column standardColumn) string {
	if at := r.header.standard[column]; at != absent {
		return r.cells[at]
	}
	return ""
}

// address returns the host, and the port if the row gives one in either place.
func (r row) address() (host string, port int, err error) {
	if r.cell(columnHost) == "" {
		return "", 0, errors.New("the host is missing")
	}
	if host, port, err = endpoint.SplitAddress(r.cell(columnHost)); err != nil || r.cell(columnPort) == "" {
		return host, port, err
	}
	listed, err := endpoint.ParsePort(wholeNumber(r.cell(columnPort)))
	if err == nil && port != 0 && port != listed {
		err = fmt.Errorf("the host says port %d, but the port column says %d", port, listed)
	}
	return host, listed, err
}

// wholeNumber turns a spreadsheet's 23.0 or 23,00 back into 23. It leaves 23,000 alone,
// since that may be a thousands separator.
func wholeNumber(text string) string {
	for _, fraction := range []string{".0", ".00", ",0", ",00"} {
		if whole, found := strings.CutSuffix(text, fraction); found {
			return whole
		}
	}
	return text
}

// checkCredentials refuses what would be typed as more than one line, or as an editing key.
func (r row) checkCredentials() error {
	for _, column := range []standardColumn{columnUsername, columnPassword, columnEnable} {
		if strings.ContainsFunc(r.cell(column), unicode.IsControl) {
			return fmt.Errorf("the %s column holds a line break or a control character", standardNames[column])
		}
	}
	return nil
}
