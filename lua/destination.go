package lua

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/suggest"
)

// optionPrefix marks the inventory columns that are options of telnet.open.
const optionPrefix = "telnet."

// targetKeys are what a table such as target may hold besides those options.
var targetKeys = []string{"host", "port", "name", "platform", "username", "password", "enable", "vars", "console", "fallback", "max_accounts", "otp"}

// A destination is what the arguments of telnet.open and device.open say.
type destination struct {
	host    string
	port    int
	account link.Account
	options endpoint.Options
}

// checkDestination reads (host, port, options), ("host:port", options) or
// (table, options). A later argument overrides an earlier one, and every argument
// overrides the run's defaults.
func checkDestination(L *glua.LState) *destination {
	d := &destination{account: runOf(L).defaultAccount(), options: defaultOptions(L)}
	switch first := L.Get(1).(type) {
	case *glua.LTable:
		d.read(L, first)
	case glua.LString:
		d.setAddress(L, string(first))
	case *glua.LNilType:
		raisef(L, "no device was given; for target to be set, name devices with --host, --inventory or --demo")
	default:
		vm.TypeError(L, 1, "host or table")
	}
	last := 2
	if L.Get(2).Type() != glua.LTTable {
		last = 3
		if L.Get(2) != glua.LNil {
			d.setPort(L, vm.CheckString(L, 2))
		}
	}
	if table := vm.Opt(L, last, vm.CheckTable, nil); table != nil {
		d.read(L, table)
	}
	if d.host == "" {
		raisef(L, "no host was given")
	}
	checked(L, cmp.Or(d.options.Validate(), d.options.CheckDevice(d.host, d.port)))
	return d
}

func (d *destination) read(L *glua.LState, table *glua.LTable) {
	fields := options{L, table}
	if vars, ok := fields.value("vars").(*glua.LTable); ok {
		for column, value := range vm.Pairs(vars) {
			if name, ok := strings.CutPrefix(column.String(), optionPrefix); ok && value != glua.LString("") {
				setOption(L, &d.options, name, value)
			}
		}
	}
	if host := fields.string("host", ""); host != "" {
		d.setAddress(L, host)
	}
	if port := fields.string("port", ""); port != "" {
		d.setPort(L, port)
	}
	readAccount(fields, &d.account)
	for key, value := range vm.Pairs(table) {
		if name := key.String(); !slices.Contains(targetKeys, name) {
			checkOptionName(L, name)
			setOption(L, &d.options, name, value)
		}
	}
}

func readAccount(fields options, account *link.Account) {
	account.Platform = fields.string("platform", account.Platform)
	account.Username = fields.string("username", fields.string("user", account.Username))
	account.Password = fields.string("password", account.Password)
	account.Enable = fields.string("enable", account.Enable)
	readLogins(fields, &account.Logins)
}

func (d *destination) setAddress(L *glua.LState, address string) {
	host, port, err := endpoint.SplitDevice(address)
	checked(L, err)
	if d.host, d.port = host, cmp.Or(port, d.port); endpoint.IsPath(host) {
		d.port = 0 // That of an earlier argument was another host's.
	}
}

func (d *destination) setPort(L *glua.LState, text string) {
	port, err := endpoint.ParsePort(text)
	checked(L, err)
	d.port = port
}

func (d *destination) request() transport.Request {
	return transport.Request{Host: d.host, Port: d.port, Options: &d.options}
}

// label returns the peer's name for errors. It is empty for the run's own target,
// since reports already name that.
func (d *destination) label(r *run) string {
	if t := r.env.Target; t != nil && t.Host == d.host && t.Port == d.port {
		return ""
	}
	return endpoint.JoinAddress(d.host, cmp.Or(d.port, d.options.DefaultPort()))
}

func (r *run) defaultAccount() link.Account {
	return link.Account{Platform: r.env.Platform, Username: r.env.Username, Password: r.env.Password, Enable: r.env.Enable}
}

func defaultOptions(L *glua.LState) endpoint.Options {
	options, given := endpoint.Defaults(), runOf(L).env.Options
	for _, name := range slices.Sorted(maps.Keys(given)) {
		checked(L, options.Set(name, given[name]))
	}
	return options
}

// checkOptionName raises an error for an unknown option. Unlike endpoint's own check,
// it can also suggest one of targetKeys.
func checkOptionName(L *glua.LState, name string) {
	group, _, _ := strings.Cut(name, ".")
	if slices.ContainsFunc(endpoint.Settings(), func(s endpoint.Setting) bool { return s.Name == group || strings.HasPrefix(s.Name, group+".") }) {
		return
	}
	names := slices.Clone(targetKeys)
	for _, setting := range endpoint.Settings() {
		first, _, _ := strings.Cut(setting.Name, ".")
		names = append(names, first)
	}
	raisef(L, "%w", suggest.Unknown("option", name, slices.Compact(names)))
}

// setOption sets one option. A table is a list, or a group of options:
// tls = { ca = FILE } sets tls.ca.
func setOption(L *glua.LState, options *endpoint.Options, name string, value glua.LValue) {
	table, isTable := value.(*glua.LTable)
	if !isTable || strings.Contains(name, ".") {
		checked(L, options.Set(name, optionText(L, name, value)))
		return
	}
	if slices.ContainsFunc(endpoint.Settings(), func(s endpoint.Setting) bool { return s.Name == name && s.IsSwitch() }) {
		checked(L, options.Set(name, "true")) // tls = {} asks for TLS too.
	}
	var list []string
	for key, member := range vm.Pairs(table) {
		switch {
		case key.Type() != glua.LTNumber:
			setOption(L, options, name+"."+key.String(), member)
		case name == "via":
			list = append(list, optionText(L, name, member))
		case name == "environ":
			checked(L, options.Set(name, optionText(L, name, member)))
		default:
			raisef(L, "option %q cannot be a list", name)
		}
	}
	if list != nil {
		checked(L, options.Set(name, strings.Join(list, ",")))
	}
}

func optionText(L *glua.LState, name string, value glua.LValue) string {
	if value.Type() == glua.LTBool {
		return value.String()
	}
	text, ok := vm.AsString(value)
	if !ok {
		raisef(L, "option %q cannot be a %s", name, value.Type())
	}
	return text
}

// checked raises err, unless it is nil, with the name of the running function.
func checked(L *glua.LState, err error) {
	if err != nil {
		raisef(L, "%w", err)
	}
}
