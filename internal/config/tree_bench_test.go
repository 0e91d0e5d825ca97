package config_test

import (
	"fmt"
	"strings"
	"testing"
)

// largeConfigs has, for each style, a start, five lines that are repeated with a number and a value, and an end.
var largeConfigs = map[string][3]string{
	"cisco_ios": {"", "interface Loopback%[1]d\n description link %[2]d\n ip address 10.%[3]s.1 255.255.255.0\n" +
		"ip route 11.%[3]s.0 255.255.255.0 192.0.2.%[2]d\nip prefix-list ALL seq %[1]d permit 10.%[3]s.0/24\n", "end\n"},
	"juniper_junos":     {"interfaces {\n", "    irb%[1]d {\n        description link-%[2]d;\n        mtu 1500;\n        alias 10.%[3]s.1;\n    }\n", "}\n"},
	"fortinet_fortios":  {"config firewall policy\n", "    edit %[1]d\n        set name \"link %[2]d\"\n        set srcaddr \"10.%[3]s.0\"\n        set action accept\n    next\n", "end\n"},
	"mikrotik_routeros": {"", "/interface vlan\nadd interface=ether%[2]d name=v%[1]d\n/ip address\nadd address=10.%[3]s.1/24 \\\n    interface=v%[1]d\n", ""},
}

// largeConfig returns 100,000 lines. Every tenth group of them has the given value.
func largeConfig(platform string, value int) string {
	var text strings.Builder
	for i := range 20_000 {
		own := 1
		if i%10 == 0 {
			own = value
		}
		fmt.Fprintf(&text, largeConfigs[platform][1], i+1, own, fmt.Sprintf("%d.%d", i/256, i%256))
	}
	return largeConfigs[platform][0] + text.String() + largeConfigs[platform][2]
}

// BenchmarkCommandsTo reads two configurations of 100,000 lines, and finds the commands between them.
func BenchmarkCommandsTo(b *testing.B) {
	for name := range largeConfigs {
		b.Run(name, func(b *testing.B) {
			from, to := largeConfig(name, 1), largeConfig(name, 2)
			b.ReportAllocs()
			for b.Loop() {
				if commands := parse(b, name, from).CommandsTo(parse(b, name, to)).Commands; len(commands) < 2000 {
					b.Fatalf("only %d commands", len(commands))
				}
			}
		})
	}
}
