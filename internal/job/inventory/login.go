package inventory

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/job/inventory/foreign"
)

// ReadLogins reads RANCID's .cloginrc, for the devices that are added afterwards.
func (inv *Inventory) ReadLogins(path string) (err error) {
	inv.logins, err = inv.newForeignReader().ReadLogins(path)
	return err
}

// addLogin fills in what a device's row leaves out from the .cloginrc.
func (inv *Inventory) addLogin(d *Device) error {
	if inv.logins == nil {
		return nil
	}
	host, port, err := d.row.address()
	if err != nil {
		return err
	}
	login, err := inv.logins.For(host, d.row.cell(columnName))
	if err != nil {
		d.problem = cmp.Or(d.problem, err)
		return nil
	}
	transport, method := d.row.named(foreign.Transport), login.Get(foreign.Transport)
	user, loginUser := d.row.cell(columnUsername), login.Get(foreign.Username)
	var missing foreign.Values
	for _, v := range login {
		isMissing := d.row.named(v.Column) == ""
		switch v.Column {
		case foreign.Username:
			isMissing = user == ""
		case foreign.Port:
			isMissing = port == 0 && (transport == "" || transport == method.Text)
		case foreign.Enable:
			isMissing = d.row.cell(columnEnable)+d.row.cell(columnEnableEnv) == ""
		case foreign.Password: // It is not for another user.
			isMissing = isMissing && d.row.cell(columnPasswordEnv) == "" && (user == "" || loginUser == nil || user == loginUser.Text)
			if isMissing && method != nil && method.Text == foreign.SSH && transport != "" && transport != foreign.SSH {
				d.problem = cmp.Or(d.problem, errors.New(method.String()+" says SSH, so its password is not sent over "+transport))
				isMissing = false
			}
		}
		if isMissing {
			missing = append(missing, v)
		}
	}
	return inv.extend(d, missing)
}

// addStatedTransport heeds a row that says SSH in words of its own.
func (inv *Inventory) addStatedTransport(d *Device) error {
	r := d.row
	if r.header.isExact || r.named(foreign.Transport) != "" {
		return nil
	}
	at, isNetmiko := r.header.index["device_type"]
	isNetmiko = isNetmiko && r.cells[at] == r.cell(columnPlatform) && strings.Contains(r.cells[at], "_") && !strings.HasSuffix(strings.ToLower(r.cells[at]), "_telnet")
	port := 0
	if isNetmiko {
		_, port, _ = r.address() // A bad address is reported later.
	}
	switch {
	case r.header.protocol != absent && strings.TrimRight(strings.ToLower(r.cells[r.header.protocol]), "v2 ") == foreign.SSH:
		at = r.header.protocol
	case isNetmiko && port == endpoint.PortSSH:
	default:
		if isNetmiko && port == 0 && r.header.protocol == absent {
			inv.newForeignReader().WarnOfTelnet(d.source, "netmiko")
		}
		return nil
	}
	return inv.extend(d, foreign.Values{{Column: foreign.Transport, Text: foreign.SSH, Place: r.origin(d.source, at)}})
}

// extend adds values to a device's row. They may change its port, but not the name that
// it has without them, since that names its backups.
func (inv *Inventory) extend(d *Device, added foreign.Values) error {
	if len(added) == 0 {
		return nil
	}
	values := append(d.row.values(d.source), added...)
	if d.row.cell(columnName) == "" {
		host, port, err := d.row.address()
		if err != nil {
			return err
		}
		values = append(values, &foreign.Value{Column: foreign.Name, Text: defaultName(host, cmp.Or(port, endpoint.PortTelnet)), Place: d.place()})
	}
	var err error
	d.row, err = inv.newRow(d.row.line, values, !d.row.header.isExact)
	return err
}

func defaultName(host string, port int) string {
	if endpoint.IsPath(host) {
		return host[strings.LastIndexAny(host, `/\`)+1:]
	}
	if port == endpoint.PortTelnet || port == 0 {
		return host
	}
	return host + "_" + strconv.Itoa(port)
}
