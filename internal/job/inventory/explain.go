package inventory

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/job/inventory/foreign"
	"github.com/teltool/teltool/internal/text/secret"
)

// A Setting is a value that is in force for a device, in a form that may be shown.
type Setting struct {
	Column   string
	Value    string
	IsMasked bool   // whether a secret was taken out of the value
	Origin   string // such as "groups.yaml:4", or "" if no file gives it
}

// Problem returns why no job may use the device, or nil.
func (d *Device) Problem() error { return d.problem }

// Explain returns the standard columns, the transport, and then all others that have a value.
func (d *Device) Explain() []Setting {
	r := d.row
	var secrets secret.Set
	for at, column := range r.header.columns {
		if isPasswordName(column) {
			secrets.Add(r.cells[at])
		}
	}
	var settings []Setting
	var shown []int
	add := func(column, value string, at int) {
		setting := Setting{Column: column, Value: value}
		if at != absent && r.cells[at] != "" {
			setting.Origin, shown = r.origin(d.source, at).String(), append(shown, at)
		}
		if mayBeSecret(column) {
			setting.Value = secret.Mask
		} else if !slices.Contains(standardNames[:], column) && column != foreign.Transport && column != foreign.Group {
			setting.Value = secrets.Mask(secret.MaskLogin(value))
		}
		if setting.IsMasked = setting.Value != value; value != "" {
			settings = append(settings, setting)
		}
	}
	for column, name := range standardNames {
		at := r.header.standard[column]
		if _, port, _ := strings.Cut(r.cell(columnHost), d.Host); standardColumn(column) == columnPort && r.cell(columnPort) == "" && strings.Contains(port, ":") {
			at = r.header.standard[columnHost]
		}
		add(name, d.standard(standardColumn(column)), at)
	}
	add(foreign.Transport, d.Options.Transport.String(), slices.Index(r.header.columns, foreign.Transport))
	standard := slices.Clone(shown)
	for at, column := range r.header.columns {
		if column != "" && !slices.Contains(standard, at) {
			add(column, r.cells[at], at)
		}
	}
	return settings
}

// mayBeSecret guesses from a column's name, and errs towards hiding. A column that names a
// variable or a file holds no secret itself.
func mayBeSecret(column string) bool {
	if strings.HasSuffix(column, "_env") || strings.HasSuffix(column, "_file") || column == "telnet.ssh.key" || column == "telnet.tls.key" {
		return false
	}
	return isPasswordName(column) || slices.ContainsFunc(
		strings.Fields("pass pw secret enable key token community communities otp psk cred auth crypt hash md5 vault snmp_r kennwort"),
		func(part string) bool { return strings.Contains(strings.ToLower(column), part) })
}
