package collect

import (
	"context"
	"maps"
	"slices"
)

// moreInterfaces is a line with nothing but the last column of a MAC address table.
const moreInterfaces pattern = `\s{20}{interface...}`

func ciscoIOS() *vendor {
	names := map[string]string{"po": "Port-channel", "vl": "Vlan", "lo": "Loopback", "tu": "Tunnel", "se": "Serial", "ap": "AppGigabitEthernet"}
	maps.Copy(names, neighborPorts())
	return &vendor{names, map[string][]*layout{
		"interfaces": ciscoInterfaces("show interfaces"),
		"macs": addressTable(layout{
			commands: []string{"show mac address-table", "show mac-address-table"},
			rows: []pattern{
				`([*RSD#] )*{vlan} {mac} {type} (Yes|No)( (\d+|-|~+))?( {interface...})?$`,                                         // Catalyst 6500
				`{vlan} {mac} {type} ((ip|ipx|assigned|other),?)+( {interface...})?$`,                                              // Catalyst 4500
				`(?P<vlan>\d+|All|N/A|-+|\S+\d/\d+) {mac} {type}( (?-i:pv|ip))?( (?P<interface>\S+(,\s?\S+)*,?|\S+\d( \S+\d)+))?$`, // most others
				`{mac} {type} (?P<vlan>\d+) {interface...}`,                                                                        // Catalyst 2900XL, and routers
			},
			continued: moreInterfaces,
			empty:     `.*Mac Address|Destination Address|No entries present`,
		}),
		"arp": addressTable(layout{
			commands: []string{"show ip arp"},
			rows:     []pattern{`Internet {address} \S+ {mac} \S+( {interface})?`},
			ignored:  `Internet .* Incomplete`, empty: `Protocol Address`, silent: true,
		}),
		"neighbors": {
			lldp(layout{
				commands: []string{"show lldp neighbors detail"},
				rows:     []pattern{`Chassis id: {chassis_id...}`},
				group:    `Local Intf: {interface}`,
				empty:    `Total entries displayed`, complete: addLocalInterfaces,
			}),
			ciscoCDP(),
		},
	}}
}

// addLocalInterfaces is for IOS 12 and 15.0, where only the short list has them, in the same order.
func addLocalInterfaces(ctx context.Context, d Device, rows []Row) error {
	if !slices.ContainsFunc(rows, func(row Row) bool { return row["interface"] == "" }) {
		return nil
	}
	// A long name runs into the second column.
	short := layout{
		commands: []string{"show lldp neighbors"},
		rows:     []pattern{`.{20}\s*(?P<interface>[a-z]+\d[\d/.]*) \d+ `, `(?P<interface>[a-z]+\d[\d/.]*) \d+ `},
	}
	listed, err := short.collect(ctx, d)
	if err != nil && !isRefusal(err) {
		return err
	}
	if len(listed) != len(rows) {
		return notUnderstood(short.commands[0], "it lists %d of the %d neighbors in the details", len(listed), len(rows))
	}
	for at, row := range rows {
		row["interface"] = listed[at]["interface"]
	}
	return nil
}

func ciscoCDP() *layout {
	return &layout{
		commands: []string{"show cdp neighbors detail"},
		rows:     []pattern{`Device ID: {neighbor...}`},
		details:  []pattern{`Interface: {interface}, Port ID \(outgoing port\): {neighbor_interface...}`, `IP(v4)? address: {address}`},
		protocol: "cdp", required: []string{"interface"},
		data: `.*outgoing port`, empty: `Total (cdp )?entries|Note: No CDP`, silent: true,
	}
}

func ciscoInterfaces(command string) []*layout {
	return []*layout{{
		commands: []string{command},
		rows: []pattern{
			`(?P<interface>\S+|Control Plane Interface) is (?P<status>[^,]+),\s*line protocol is {line...}`,
			`(?P<interface>[a-z][a-z-]*\d[\d/.:]*) is (?P<status>(up|down|trunking|administratively)\b.*)`, // NX-OS
		},
		details: []pattern{
			`(Port description is |Description: ){description...}`, `Internet address is {address}/(?P<prefix>\d+)`,
			`(admin state is {admin}.*)?Hardware.* address( is |: ){mac}`, `admin state is {admin}`,
		},
		data: `.*line protocol is`,
	}}
}

func ciscoNXOS() *vendor {
	return &vendor{map[string]string{"eth": "Ethernet", "po": "port-channel", "lo": "loopback", "veth": "Vethernet"}, map[string][]*layout{
		"interfaces": ciscoInterfaces("show interface"),
		"macs": addressTable(layout{
			commands:  []string{"show mac address-table"},
			rows:      []pattern{`([*+~GOC] )?{vlan} {mac} {type} \S+ [TF] [TF]( {interface...})?$`},
			continued: moreInterfaces,
			empty:     `VLAN(/BD)? MAC Address`,
		}),
		"arp": addressTable(layout{
			commands: []string{"show ip arp vrf all"},
			rows:     []pattern{`{address} \S+ {mac} {interface}`},
			ignored:  `\S+ \S+ INCOMPLETE`, empty: `IP ARP Table`,
		}),
		"neighbors": {
			lldp(layout{
				commands: []string{"show lldp neighbors detail"},
				rows:     []pattern{`Chassis id: {chassis_id...}`},
				details:  []pattern{`Local Port id: {interface}`},
				empty:    `Total entries displayed|.*No neighbou?r information`,
			}),
			ciscoCDP(),
		},
	}}
}

func aristaEOS() *vendor {
	names := map[string]string{"et": "Ethernet", "po": "Port-Channel", "ma": "Management", "vl": "Vlan", "lo": "Loopback", "vx": "Vxlan"}
	return &vendor{names, map[string][]*layout{
		"interfaces": ciscoInterfaces("show interfaces"),
		"macs": addressTable(layout{
			commands: []string{"show mac address-table"},
			rows:     []pattern{`(?P<vlan>\d+) {mac} {type}( (?P<interface>[a-z]\S*( [a-z]\S*)*))?( \d+ .* ago)?$`},
			empty:    `Mac Address Table`,
		}),
		"arp": addressTable(layout{
			commands: []string{"show ip arp vrf all", "show ip arp"},
			rows:     []pattern{`{address} \S+ {mac} {interface}`},
			empty:    `Address Age`,
		}),
		"neighbors": {lldp(layout{
			commands: []string{"show lldp neighbors detail"},
			group:    `Interface {interface} detected \d+ LLDP neighbors`,
			rows:     []pattern{`Neighbor .*, age \d+`},
			empty:    `Interface \S+ detected 0`,
		})},
	}}
}
