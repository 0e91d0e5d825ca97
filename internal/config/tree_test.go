package config_test

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
)

func syntaxOf(t testing.TB, name string) *config.Syntax {
	t.Helper()
	definition, err := platform.Load(name)
	peertest.Check(t, err)
	return &definition.Syntax
}

func parse(t testing.TB, name, text string) *config.Tree {
	t.Helper()
	tree, err := syntaxOf(t, name).Parse(text)
	peertest.Check(t, err)
	return tree
}

// lines lets a case write a configuration on one line.
func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

func TestCommandsTo(t *testing.T) {
	const acl, policy = "ip access-list extended A|", "config firewall policy|"
	for _, c := range []struct{ name, platform, from, to, want string }{
		{"a value replaces", "cisco_ios", "interface Vlan1| description a| shutdown", "interface Vlan1| description b", "interface Vlan1| description b| no shutdown|exit"},
		{"terminal lines were split", "cisco_ios", "line vty 0 1| login local| length 0|line vty 2 4| login local", "line vty 0 4| login local", "line vty 0 1| no length 0|exit"},
		{"a port is only emptied", "cisco_ios", "interface FastEthernet1| speed 10|interface Loopback1", "", "no interface Loopback1|interface FastEthernet1| no speed|exit"},
		{"a route is added before one goes", "cisco_ios", "ip route 0.0.0.0 0.0.0.0 10.0.0.1", "ip route 0.0.0.0 0.0.0.0 10.0.0.2",
			"ip route 0.0.0.0 0.0.0.0 10.0.0.2|no ip route 0.0.0.0 0.0.0.0 10.0.0.1"},
		{"a renamed route stays", "cisco_ios", "ip route 0.0.0.0 0.0.0.0 10.0.0.1 name a", "ip route 0.0.0.0 0.0.0.0 10.0.0.1 name b", "ip route 0.0.0.0 0.0.0.0 10.0.0.1 name b"},
		{"a server with a new key stays", "cisco_ios", "tacacs-server host 10.0.0.1 key a", "tacacs-server host 10.0.0.1 key b", "tacacs-server host 10.0.0.1 key b"},
		{"a user outlasts an option", "cisco_ios", "username a secret 5 x|username a autocommand b", "username a secret 5 x", "no username a autocommand b"},
		{"an entry changes its kind", "cisco_ios", "route-map A permit 10", "route-map A deny 10", "no route-map A permit 10|route-map A deny 10|exit"},
		{"an empty family counts", "cisco_ios", "", "vrf definition A| address-family ipv4| exit-address-family", "vrf definition A| address-family ipv4| exit|exit"},
		{"a VRF takes the address", "cisco_ios", "interface Vlan1| ip address dhcp", "interface Vlan1| vrf forwarding A| ip address dhcp",
			"interface Vlan1| vrf forwarding A| ip address dhcp|exit"},
		{"a banner is text", "cisco_ios", "banner motd ^C|a|^C", "banner motd ^C|interface b|^C", "banner motd ^C|interface b|^C"},
		{"its delimiter is no difference", "cisco_ios", "banner motd ^C|a|^C", "banner motd #|a|#", ""},
		{"a numbered list goes whole", "cisco_ios", "access-list 1 permit a|access-list 1 permit b", "access-list 1 permit b", "no access-list 1|access-list 1 permit b"},
		{"an entry is appended", "cisco_ios", acl + " permit a", acl + " permit a| deny b", acl + " deny b|exit"},
		{"an entry is inserted", "cisco_ios", acl + " permit a| permit 10.0.0.1| deny c", acl + " permit a| permit 10.0.0.2| deny c",
			"ip access-list resequence A 10 10|" + acl + " 11 permit 10.0.0.2| no permit 10.0.0.1|exit"},
		{"an entry is replaced with no gap", "cisco_ios", acl + " permit 10.0.0.1", acl + " permit 10.0.0.2", acl + " permit 10.0.0.2| no permit 10.0.0.1|exit"},
		{"an entry in other words goes first", "cisco_ios", acl + " permit 10.0.0.0 0.0.0.255", acl + " permit 10.0.0.1 0.0.0.255",
			acl + " no permit 10.0.0.0 0.0.0.255| permit 10.0.0.1 0.0.0.255|exit"},
		{"remarks keep their places", "cisco_ios", acl + " remark x| deny b", acl + " remark x| permit a| deny b", acl + " no deny b| permit a| deny b|exit"},
		{"a feature goes last", "cisco_nxos", "feature bgp|router bgp 1", "", "no router bgp 1|no feature bgp"},
		{"a list of VLANs", "cisco_nxos", "vlan 1,10-11|vlan 10|  name a", "vlan 1,10", "vlan 10| no name|exit|no vlan 11"},
		{"a policy is typed whole", "cisco_xr", "route-policy A|  pass|end-policy", "route-policy A|  set med 1|  pass|end-policy", "route-policy A| set med 1| pass|end-policy"},
		{"a VLAN outlasts its section", "huawei_vrp", "vlan batch 10 20|#|vlan 10| name a", "vlan batch 10 20", "vlan 10| undo name|quit"},
		{"a port moves", "hp_procurve", "vlan 1|   untagged 1-4|   exit", "vlan 1|   no untagged 3-4|   untagged 1-2|   exit|vlan 2|   untagged 3-4|   exit", "vlan 2| untagged 3-4|exit"},
		{"either form", "juniper_junos", "system { host-name a; }", "set system host-name a", ""},
		{"a term moves", "juniper_junos", "firewall { filter f { term a { then accept; } term b { then discard; } } }",
			"firewall { filter f { term b { then discard; } term a { then accept; } } }", "insert firewall filter f term a after term b"},
		{"a policy moves", "fortinet_fortios", policy + "edit 1|next|edit 2|next|end", policy + "edit 2|next|edit 1|next|end", policy + " move 1 after 2|end"},
		{"a secret is encrypted anew", "fortinet_fortios", "config a|set password ENC x|end", "config a|set password ENC y|end", ""},
		{"a rule is placed", "mikrotik_routeros", "/ip firewall filter|add action=drop", "/ip firewall filter|add action=accept|add action=drop",
			`/ip firewall filter add action=accept place-before=[find where action="drop"]`},
	} {
		from, to := parse(t, c.platform, lines(c.from)), parse(t, c.platform, lines(c.to))
		if got := strings.Join(from.CommandsTo(to).Lines(), "|"); got != c.want {
			t.Errorf("%s, on %s:\n got %s\nwant %s", c.name, c.platform, got, c.want)
		}
	}
}

func TestCommandsToHold(t *testing.T) {
	const stored = "interface Vlan1|interface GigabitEthernet0/1| description a| shutdown|ntp server 10.0.0.1|ip access-list extended A| 10 permit tcp any any eq www" +
		"|line vty 0 4| transport input ssh|line vty 5 15| transport input ssh| exec-timeout 5 0"
	for change, want := range map[string]string{
		"line vty 0 15| transport input ssh":                  "",
		"line vty 2 7| transport input ssh":                   "",
		"line vty 0 15| exec-timeout 5 0":                     "line vty 0 4| exec-timeout 5 0|exit",
		"line vty 4 16| exec-timeout 5 0":                     "line vty 4| exec-timeout 5 0|exit|line vty 16| exec-timeout 5 0|exit",
		"int gi0/1|desc a":                                    "",
		"interface Vlan5| no shutdown":                        "interface Vlan5| no shutdown|exit",
		"interface Vlan1| no shutdown":                        "",
		"int gi0/1|no shut|ntp server 10.0.0.1":               "int gi0/1| no shut",
		"no ntp server 10.0.0.1|no ntp server 10.0.0.2":       "no ntp server 10.0.0.1",
		"ip access-list extended A| permit tcp any any eq 80": "",
		"ip access-list extended A| 10 deny ip any any":       "ip access-list extended A| no 10| 10 deny ip any any|exit",
	} {
		wanted, err := syntaxOf(t, "cisco_ios").ParseChange(lines(change))
		peertest.Check(t, err)
		if got := strings.Join(parse(t, "cisco_ios", lines(stored)).CommandsToHold(wanted, config.HoldOptions{}).Lines(), "|"); got != want {
			t.Errorf("%s:\n got %s\nwant %s", change, got, want)
		}
	}
}

func TestARedactedSecretIsNeverInACommand(t *testing.T) {
	for name, text := range map[string]string{
		"cisco_ios":         "snmp-server community <redacted> RO",
		"cisco_xr":          "snmp-server community <redacted> RO",
		"juniper_junos":     "snmp { community <redacted> { authorization read-only; } }",
		"fortinet_fortios":  "config system admin|edit a|set password <redacted>|next|end",
		"mikrotik_routeros": "/snmp community|add name=<redacted>",
	} {
		change, err := syntaxOf(t, name).ParseChange(lines(text))
		peertest.Check(t, err)
		empty, whole := parse(t, name, ""), parse(t, name, lines(text))
		for way, plan := range map[string]*config.Plan{
			"hold": empty.CommandsToHold(change, config.HoldOptions{}), "add": empty.CommandsTo(whole), "remove": whole.CommandsTo(empty),
		} {
			if commands := strings.Join(plan.Lines(), "|"); strings.Contains(commands, config.Redacted) || way != "remove" && len(plan.Impossible) != 1 {
				t.Errorf("%s, %s: the commands are %q, and %d lines are impossible", name, way, commands, len(plan.Impossible))
			}
		}
		if plan := whole.CommandsToHold(change, config.HoldOptions{}); plan.Differs() {
			t.Errorf("%s: a configuration does not hold itself", name)
		}
	}
}

func TestParseNamesTheLine(t *testing.T) {
	for _, c := range []struct{ platform, text, want string }{
		{"cisco_ios", "hostname a|banner motd ^C|b", "line 2: the banner is never closed"},
		{"juniper_junos", "system {|host-name a;", "line 1: its brace is never closed"},
		{"juniper_junos", strings.Repeat("a {|", 101), "line 101: sections nest more than 100 deep"},
		{"fortinet_fortios", "config a|end|set b c", "line 3: this is outside any table"},
		{"mikrotik_routeros", "add name=a", "line 1: this stands before any menu"},
	} {
		if _, err := syntaxOf(t, c.platform).Parse(lines(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.platform, err, c.want)
		}
	}
}
