package collect

func junos() *vendor {
	const neighbor = `{interface} (-|(ae|reth)[\d.]+) (?P<chassis_id>\S+) `
	return &vendor{nil, map[string][]*layout{
		"interfaces": {{
			commands: []string{"show interfaces"},
			rows: []pattern{
				`Physical interface: {interface}\s*, (?P<line>Administratively down)?[^,]*, Physical link is {status}`,
				`Logical interface {interface}`,
			},
			details: []pattern{
				`Description: {description...}`, `Current address: {mac}`, `Flags: {flags...}`,
				`(Destination: ([\d.]+/(?P<prefix>\d+)|\S+), )?Local: {address}`,
			},
			data: `Physical interface`,
		}},
		"macs": addressTable(layout{
			commands: []string{"show ethernet-switching table"},
			rows:     []pattern{`{vlan} {mac} {type} [-\d:]+ (\d+ )?{interface}`},
			empty:    `Ethernet.switching table`, silent: true,
		}),
		"arp": addressTable(layout{
			commands: []string{"show arp no-resolve"},
			rows:     []pattern{`{mac} {address} {interface}`},
			empty:    `MAC Address Address`, silent: true,
		}),
		"neighbors": {{
			commands: []string{"show lldp neighbors"},
			rows: []pattern{
				neighbor + `(?P<neighbor_interface>\S.*?)\s\s+{neighbor...}`,
				neighbor + `(?P<neighbor_interface>\S.{17,})\s(?P<neighbor>\S+)$`, // a port that fills its column
				neighbor + `{neighbor_interface...}`,
			},
			protocol: "lldp", data: `[a-z]+-?\d`, empty: `Local Interface`, silent: true,
		}},
	}}
}
