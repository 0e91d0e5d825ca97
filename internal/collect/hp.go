package collect

func comware() *vendor {
	names := map[string]string{
		"eth": "Ethernet", "ge": "GigabitEthernet", "xge": "Ten-GigabitEthernet", "wge": "Twenty-FiveGigE", "fge": "FortyGigE",
		"hge": "HundredGigE", "m-ge": "M-GigabitEthernet", "mge": "M-GigabitEthernet", "bagg": "Bridge-Aggregation",
		"ragg": "Route-Aggregation", "vlan": "Vlan-interface",
	}
	return &vendor{names, map[string][]*layout{
		"interfaces": displayInterface(),
		"macs": addressTable(layout{
			commands: []string{"display mac-address"},
			rows:     []pattern{`{mac} {vlan} (?P<type>\S+( [a-z]+)?) {interface} (AGING|NOAGED|Y|N|\d+)$`},
			empty:    `MAC ADDR|.*No MAC address`,
		}),
		"arp": addressTable(layout{
			commands: []string{"display arp"},
			rows:     []pattern{`{address} {mac} \S+ {interface} \S+ [A-Z]+$`},
			empty:    `IP address MAC address|.*No ARP entr`,
		}),
		"neighbors": {lldp(layout{
			commands: []string{"display lldp neighbor-information verbose", "display lldp neighbor-information"},
			group:    `(?P<protocol>LLDP|CDP) neighbor-information of port \d+\[(?P<interface>[^\]]+)\]`,
			rows:     []pattern{`(LLDP |CDP )?neighbor index: `},
			silent:   true,
		})},
	}}
}

func proCurve() *vendor {
	return &vendor{nil, map[string][]*layout{
		"interfaces": {{
			commands: []string{"show interfaces brief"},
			// A member of a trunk is shown as A1-Trk1.
			rows: []pattern{`(?P<interface>[\w/]+)[^|]*\|\s*(Yes|No) (?P<admin>Yes|No) {status}`},
			data: `\S*\d.*\|`,
		}},
		"macs": addressTable(layout{
			commands: []string{"show mac-address"},
			rows:     []pattern{`{mac} {interface}( (?P<vlan>\d+))?$`},
			empty:    `MAC Address (Located on )?Port`,
		}),
		"arp": addressTable(layout{
			commands: []string{"show arp"},
			rows:     []pattern{`{address} {mac} \S+( {interface})?$`},
			empty:    `IP ARP table`,
		}),
		"neighbors": {lldp(layout{
			commands: []string{"show lldp info remote-device detail", "show lldp info remote-device all"},
			rows:     []pattern{`Local Port: {interface}`},
			empty:    `LLDP Remote Device`,
		})},
	}}
}
