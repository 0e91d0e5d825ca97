package collect

func huaweiVRP() *vendor {
	return &vendor{map[string]string{"eth": "Ethernet", "ge": "GigabitEthernet", "xge": "XGigabitEthernet", "ve": "Virtual-Ethernet"}, map[string][]*layout{
		"interfaces": displayInterface(),
		"macs": addressTable(layout{
			commands: []string{"display mac-address"},
			rows: []pattern{
				`{mac} (?P<vlan>\d+|-)(/\S+)? (?P<interface>\S*[a-z]\S*|-) (?P<type>[a-z]\S+)`,
				`{mac} {vlan} [-\d]+ [-\d]+ {interface} {type}`, // with the columns PEVLAN and CEVLAN
			},
			empty: `MAC Address|Total items`,
		}),
		"arp": addressTable(layout{
			commands: []string{"display arp all", "display arp"},
			rows:     []pattern{`{address} {mac} (\d+ )?[A-Z]\S*( -)?( {interface})?`},
			ignored:  `\S+ Incomplete`, empty: `IP ADDRESS`,
		}),
		"neighbors": {lldp(layout{
			commands: []string{"display lldp neighbor"},
			group:    `{interface} has \d+ neighbor`,
			rows:     []pattern{`Neighbor index: `},
			empty:    `\S+ has 0 neighbor`,
		})},
	}}
}

// displayInterface is for VRP and Comware, which have one ancestor.
func displayInterface() []*layout {
	return []*layout{{
		commands: []string{"display interface"},
		rows: []pattern{
			`(?P<interface>\S*\d\S*) current state: {status...}`,
			`(?P<interface>[a-z][a-z-]+\d[\d/.:]*)$`, // Comware 7
		},
		details: []pattern{
			`Current state: {status...}`, `Line protocol (current )?state: {line...}`, `Description: {description...}`,
			`Internet address(: | is )([\w\s]+, )?{address}/(?P<prefix>\d+)`, `.*Hardware address(: | is ){mac}`,
		},
		data: `(\S*\d\S* )?current state`, required: []string{"status"},
	}}
}
