package foreign

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/job/inventory/document"
)

// An Export is a list of devices from NetBox or LibreNMS, as a table or from the API.
type Export string

// The exports.
const (
	NetBox   Export = "NetBox"
	LibreNMS Export = "LibreNMS"
)

// ExportWith returns the export that has these columns, which are in lower case, or "".
func ExportWith(columns []string) Export {
	has := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(columns, name) })
	}
	switch {
	case has(Host):
	case has("hostname") && (has("snmpver", "overwrite_ip") || has("sysname") && has("device_id", "os")):
		return LibreNMS
	case has(Name) && has("primary_ip", "primary_ip4", "primary_ipv4") && !has("ip", "ip_address", "address", "hostname"),
		has(Name) && has("status") && has("manufacturer") && has("type") && has("ip_address", "ipv4_address"):
		return NetBox
	}
	return ""
}

func exportOf(device *yaml.Node) Export {
	var columns []string
	for key := range document.Pairs(device) {
		columns = append(columns, strings.ToLower(key.Value))
	}
	return ExportWith(columns)
}

// exportedDevices returns the list of devices in an API's reply, or nil.
func exportedDevices(root *yaml.Node) *yaml.Node {
	for _, list := range []*yaml.Node{root, document.Get(root, "results"), document.Get(root, "devices")} {
		if document.IsList(list) && len(list.Content) > 0 && exportOf(list.Content[0]) != "" && document.Get(root, "defaults") == nil {
			return list
		}
	}
	return nil
}

func (r *Reader) readExport(file string, root *yaml.Node) error {
	if document.Text(root, "next") != "" {
		r.warnf("%s is one page of %.16s devices; ask NetBox for all with ?limit=0", file, document.Text(root, "count"))
	}
	devices := document.Items(exportedDevices(root))
	for _, device := range devices {
		var values Values
		for key, node := range document.Pairs(device) {
			column := strings.ToLower(key.Value)
			// NetBox nests what a device refers to, such as its site. That goes by its short name.
			for _, short := range []string{"slug", "value", "address", Name} {
				if inner := document.Get(node, short); inner != nil && column != "custom_fields" && column != "config_context" {
					node = inner
					break
				}
			}
			values = append(values, r.flatten(file, column, node)...)
		}
		if err := r.ReadExported(exportOf(devices[0]), Place{file, device.Line}, values); err != nil {
			return err
		}
	}
	return nil
}

// ReadExported reads one device of an export. It skips one that is out of service.
func (r *Reader) ReadExported(export Export, place Place, values Values) error {
	record := Record{Place: place, Format: string(export), IsExport: true, Values: slices.Clone(values)}
	blank := func(column string) { record.Values = append(record.Values, &Value{Column: column, Place: place}) }
	skip := func(why string) error {
		r.warnf("%s: devices that %s are left out", place.File, why)
		return nil
	}
	var address *Value
	switch export {
	case NetBox:
		status := strings.ToLower(values.Get("status").text())
		if slices.Contains([]string{"offline", "planned", "staged", "failed", "inventory", "decommissioning", "decommissioned"}, status) {
			return skip("have the status " + status)
		}
		if address = values.Get("primary_ip", "ip_address", "primary_ip4", "primary_ipv4", "ipv4_address", "primary_ip6", "ipv6_address"); address == nil || address.Text == "—" {
			return skip("have no primary IP address")
		}
		if values.Get(Platform) == nil {
			blank(Platform) // or device_type, the hardware, would stand in for it
		}
	case LibreNMS:
		if disabled := values.Get("disabled").text(); disabled == "1" || strings.EqualFold(disabled, "true") {
			return skip("are disabled")
		}
		if address = values.Get("overwrite_ip", "ip"); address == nil || !endpoint.IsIP(address.Text) { // SQL dumps hold it in binary.
			address = values.Get("hostname")
		}
		record.Set(Name, values.Get(Name, "hostname"))
		record.Set(Platform, values.Get(Platform, "os"))
		record.Set("snmp_port", values.Get(Port))
		blank(Port)
	}
	record.Set(Host, address)
	return r.Emit(record)
}
