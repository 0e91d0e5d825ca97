package collect

import "sync"

// A vendor has the layouts of one platform's tables, by the table's name.
type vendor struct {
	names   map[string]string // the kinds of interface, by their short names in lower case
	layouts map[string][]*layout
}

// vendors is by platform.
var vendors = sync.OnceValue(func() map[string]*vendor {
	return map[string]*vendor{
		"cisco_ios": ciscoIOS(), "cisco_nxos": ciscoNXOS(), "arista_eos": aristaEOS(), "juniper_junos": junos(),
		"huawei_vrp": huaweiVRP(), "hp_comware": comware(), "hp_procurve": proCurve(),
	}
})

// neighborPorts has the short names that mean the same whoever made the neighbor.
var neighborPorts = sync.OnceValue(func() map[string]string {
	return map[string]string{
		"fa": "FastEthernet", "gi": "GigabitEthernet", "tw": "TwoGigabitEthernet", "fi": "FiveGigabitEthernet", "te": "TenGigabitEthernet",
		"twe": "TwentyFiveGigE", "fo": "FortyGigabitEthernet", "hu": "HundredGigE", "et": "Ethernet",
	}
})

// addressTable is the layout of a table that has a MAC address in each line.
func addressTable(l layout) []*layout {
	l.data, l.required = hasAddress, []string{"mac"}
	return []*layout{&l}
}

// lldp completes the layout of a section for each neighbor, with the labels that most vendors use.
func lldp(l layout) *layout {
	l.protocol, l.required = "lldp", []string{"interface", "chassis_id"}
	l.details = append(l.details,
		`(- )?Chassis\s?ID: {chassis_id...}`, `(- )?Port\s?ID: {neighbor_interface...}`, `(- )?Sys(tem )?Name: {neighbor...}`,
		`(- )?(Management address( value)?|IP|Address): {address}`)
	l.data = `(- )?(Chassis|Port)\s?ID: \S`
	return &l
}
