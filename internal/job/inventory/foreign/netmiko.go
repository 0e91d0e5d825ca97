package foreign

import (
	"fmt"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/job/inventory/document"
)

// isNetmiko reports whether a mapping has netmiko's devices, and its file name, its groups
// or its __meta__. Without those it is also teltool's own mapping of names.
func isNetmiko(file string, root *yaml.Node) bool {
	hasDevices, certain := false, strings.Contains(filepath.Base(file), "netmiko")
	for name, entry := range document.Pairs(root) {
		switch strings.ToLower(name.Value) {
		case "defaults", "groups", "devices", "hosts":
			return false
		}
		hasDevices = hasDevices || document.Get(entry, "device_type") != nil
		certain = certain || document.IsList(entry) || name.Value == "__meta__"
	}
	return hasDevices && certain
}

func (r *Reader) readNetmiko(file string, root *yaml.Node) error {
	groups := map[string][]string{}
	for group, members := range document.Pairs(root) {
		if document.IsList(members) {
			for _, name := range document.Items(members) {
				groups[name.Value] = append(groups[name.Value], group.Value)
			}
		}
	}
	for name, entry := range document.Pairs(root) {
		if document.IsList(entry) || name.Value == "__meta__" {
			continue
		}
		record := newRecord("netmiko", name.Value, Place{file, name.Line})
		if !document.IsMapping(entry) {
			return record.errorf("%.128q is neither a device nor a group", name.Value)
		}
		values := r.flatten(file, "", entry)
		for _, v := range values {
			if strings.HasPrefix(v.Text, "__encrypt__") {
				v.Text, v.Unreadable = "", "encrypted by netmiko"
			}
		}
		record.Values = append(record.Values, values...)
		record.setHost(values.Get("ip", Host, "hostname"))
		record.Set(Enable, values.Get("secret"))
		record.Set(Group, record.Get(Name).with(strings.Join(groups[name.Value], ",")))
		r.setKey(&record, values.Get("key_file"))
		switch deviceType := values.Get("device_type"); {
		case deviceType == nil:
		case strings.HasSuffix(deviceType.Text, "_serial"):
			record.Problem = fmt.Errorf("%.64s is reached by a serial port, not by a host", deviceType.Text)
		case strings.HasSuffix(deviceType.Text, "_telnet"):
			record.setTransport(Telnet, deviceType)
		default:
			record.setTransport(SSH, deviceType)
		}
		record.Set(Platform, values.Get("device_type"))
		if err := r.emitUsuallySSH(record); err != nil {
			return err
		}
	}
	return nil
}
