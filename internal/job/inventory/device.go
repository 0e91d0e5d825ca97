package inventory

import (
	"strconv"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/job/inventory/foreign"
)

// Device is a checked row, with the defaults filled in. Its passwords come from a Keyring.
type Device struct {
	Name, Host string
	Port       int
	Platform   string // canonical
	Username   string
	Options    *endpoint.Options // shared with other devices

	// Format says how its file was read, such as "Ansible".
	Format string

	source  string
	row     row
	problem error // why no job may use it
}

// Place says where the device was listed, as in "switches.csv:7".
func (d *Device) Place() string { return d.place().String() }

func (d *Device) place() foreign.Place { return foreign.Place{File: d.source, Line: d.row.line} }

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
