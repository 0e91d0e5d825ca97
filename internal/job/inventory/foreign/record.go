package foreign

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The columns that readers fill in.
const (
	Name      = "name"
	Host      = "host"
	Port      = "port"
	Platform  = "platform"
	Username  = "username"
	Password  = "password"
	Enable    = "enable"
	Group     = "group"
	Transport = "telnet.transport"
	sshKey    = "telnet.ssh.key"
)

// The values of the column Transport.
const (
	SSH    = "ssh"
	Telnet = "telnet"
)

// Place is a line of a file, or with line 0, a whole file or a flag.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

func (p Place) errorf(format string, args ...any) error {
	return fmt.Errorf("%v: %w", p, fmt.Errorf(format, args...))
}

// Value is what a file says about one column. Devices share Values, so none is changed.
type Value struct {
	Column, Text string
	Place
	// Unreadable says what stands in place of the text, such as "a template".
	Unreadable string
}

func (v *Value) text() string {
	if v == nil {
		return ""
	}
	return v.Text
}

func (v *Value) isSet() bool { return v != nil && v.Text+v.Unreadable != "" }

// with returns a value that was derived from v.
func (v *Value) with(text string) *Value { return &Value{Column: v.Column, Text: text, Place: v.Place} }

// Values describe a device. If two have the same column, the later one counts.
type Values []*Value

// Get returns the first of the columns that has a value, or nil.
func (values Values) Get(columns ...string) *Value {
	for _, column := range columns {
		for _, v := range slices.Backward(values) {
			if v.Column == column {
				if v.isSet() {
					return v
				}
				break
			}
		}
	}
	return nil
}

// Set gives a column the first of the candidates that has a value, if any has.
func (values *Values) Set(column string, candidates ...*Value) {
	if at := slices.IndexFunc(candidates, (*Value).isSet); at >= 0 {
		renamed := *candidates[at]
		renamed.Column = column
		*values = append(*values, &renamed)
	}
}

// variables holds values by their outermost name. One replaces another whole, however it is nested.
type variables map[string]Values

func (vars variables) sorted() (all Values) {
	for _, name := range slices.Sorted(maps.Keys(vars)) {
		all = append(all, vars[name]...)
	}
	return all
}

// addVariables adds the user's own variables. One that teltool would mistake for the
// device's address or login, such as a web server's "port", gets the prefix.
func (values *Values) addVariables(prefix string, variables Values) {
	for _, v := range variables {
		switch strings.ToLower(strings.TrimSpace(v.Column)) {
		case Name, Host, Port, Platform, Username, Password, Enable, Group:
			values.Set(prefix+v.Column, v)
		default:
			*values = append(*values, v)
		}
	}
}

// Record is one device.
type Record struct {
	Place
	Values
	Format string // such as "Nornir"
	// Problem is why no job may use the device. It does not spoil the others.
	Problem error
	// IsExport says that the columns are a table's: they may go by their other names, and
	// the platform is a label that need not be one of teltool's.
	IsExport bool
}

func newRecord(format, name string, place Place) Record {
	return Record{Place: place, Format: format, Values: Values{{Column: Name, Text: name, Place: place}}}
}

// setHost sets the address, which is the name unless a candidate has a value.
func (r *Record) setHost(candidates ...*Value) { r.Set(Host, append(candidates, r.Get(Name))...) }

// setTransport takes the file's word, unless a telnet.transport of the user's overrules it.
func (r *Record) setTransport(transport string, evidence *Value) {
	if r.Get(Transport) == nil {
		r.Set(Transport, evidence.with(transport))
	}
}
