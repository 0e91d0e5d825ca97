package config

import (
	"net/netip"
	"slices"
	"strings"
)

// portNames are the names that devices show for the ports in an ACL.
const portNames = " ftp-data=20 ftp=21 ssh=22 telnet=23 smtp=25 tacacs=49 domain=53 bootps=67 bootpc=68 tftp=69 www=80 http=80 pop3=110" +
	" sunrpc=111 ident=113 nntp=119 ntp=123 netbios-ns=137 netbios-dgm=138 netbios-ss=139 snmp=161 snmptrap=162 bgp=179 ldap=389" +
	" https=443 isakmp=500 syslog=514 cmd=514 lpd=515 rip=520 non500-isakmp=4500 "

// isStoredAs reports whether a device that shows stored certainly holds typed. Unlike
// mayBeRewritten it must never err, since a line that it finds is not sent.
func isStoredAs(stored, typed []string) bool {
	if len(stored) == 0 || len(typed) == 0 {
		return false
	}
	if at := sequenceNumber(stored); at >= 0 && sequenceNumber(typed) < 0 {
		stored = withoutSequenceNumber(stored, at)
	}
	if last := len(typed) - 1; last > 0 && typed[last-1] == "add" { // as in "allowed vlan add 10"
		return startsWith(stored, typed[:last-1]) && isSameValue(typed[last], stored[len(stored)-1])
	}
	return len(stored) == len(typed) && isCoveredBy(stored, typed)
}

func withoutSequenceNumber(words []string, at int) []string {
	if at > 0 && words[at-1] == "seq" {
		return slices.Concat(words[:at-1], words[at+1:])
	}
	return slices.Concat(words[:at], words[at+1:])
}

// isCoveredBy reports whether stored starts with the words typed, in any of their forms.
func isCoveredBy(stored, typed []string) bool {
	if at := sequenceNumber(stored); at >= 0 && at <= len(typed) && sequenceNumber(typed) < 0 {
		stored = withoutSequenceNumber(stored, at)
	}
	if len(stored) < len(typed) {
		return false
	}
	for i, word := range typed {
		_, number := cutName(word)
		isKeyword := i == 0 || i < len(typed)-1 && !takesName(stored[i-1]) && !slices.ContainsFunc(stored[:i], takesText)
		isInterface := number != "" && i > 0 && (strings.Contains(number, "/") || strings.HasSuffix(stored[i-1], "interface") || stored[i-1] == "update-source")
		isShortForm := (isKeyword && number == "" || isInterface) && abbreviates(word, stored[i])
		if word != stored[i] && !isShortForm && !isSameWord(word, stored[i]) {
			return false
		}
	}
	return true
}

// takesName reports whether the word after a keyword is a name that a user chose, and so is never abbreviated.
func takesName(keyword string) bool {
	return slices.Contains([]string{"username", "user", "local-user", "neighbor", "peer", "community", "vrf", "host", "server", "group", "pool"}, keyword) ||
		strings.HasSuffix(keyword, "-list") || strings.HasSuffix(keyword, "-map") || strings.HasSuffix(keyword, "-group") ||
		strings.HasSuffix(keyword, "-class") || strings.HasSuffix(keyword, "-policy")
}

func takesText(keyword string) bool {
	return slices.Contains([]string{"description", "remark", "name", "location", "contact", "set"}, keyword)
}

// isSameWord reports whether two words are forms of one port, address or list of numbers.
func isSameWord(typed, stored string) bool {
	switch {
	case isNumber(typed) && !isNumber(stored):
		return strings.Contains(portNames, " "+stored+"="+typed+" ")
	case strings.ContainsAny(typed, ".:"):
		prefix, err := netip.ParsePrefix(typed)
		address, _ := netip.ParseAddr(typed)
		return err == nil && prefix.String() == stored || address.IsValid() && address.String() == stored
	case strings.ContainsAny(typed, ",-") && numberRanges(typed) != nil:
		a, b := expandList(typed), expandList(stored)
		slices.Sort(a)
		slices.Sort(b)
		return a != nil && slices.Equal(a, b)
	}
	return false
}

// withNetworks returns the words of a route or a filter with each prefix as its network,
// which is how FRR stores them. In an interface's address the host's part matters.
func withNetworks(words []string) []string {
	if slices.ContainsFunc(words, func(word string) bool { return len(word) > 1 && abbreviates(word, "address") || takesText(word) }) {
		return words
	}
	words = slices.Clone(words)
	for i, word := range words {
		if prefix, err := netip.ParsePrefix(word); err == nil {
			words[i] = prefix.Masked().String()
		}
	}
	return words
}

// actionAndNetworks returns what all ways to write one ACL entry have in common.
// It is the same for "permit host 10.0.0.1" and "permit 10.0.0.1 0.0.0.0".
func actionAndNetworks(entry *Node) string {
	words := strings.Fields(entry.plain)
	common := []string{"permit"}
	if slices.Contains(words, "deny") {
		common[0] = "deny"
	}
	for i := 0; i < len(words); i++ {
		address, _ := netip.ParseAddr(words[i])
		if prefix, err := netip.ParsePrefix(words[i]); err == nil {
			address = prefix.Masked().Addr()
		} else if address.Is4() && i+1 < len(words) && (i == 0 || words[i-1] != "host") {
			if wildcard, _ := netip.ParseAddr(words[i+1]); wildcard.Is4() {
				a, w := address.As4(), wildcard.As4()
				address = netip.AddrFrom4([4]byte{a[0] &^ w[0], a[1] &^ w[1], a[2] &^ w[2], a[3] &^ w[3]})
				i++
			}
		}
		if address.IsValid() && !address.IsUnspecified() {
			common = append(common, address.String())
		}
	}
	return strings.Join(common, " ")
}

// joinInterfaceName turns "interface gi 0/1" into "interface gi0/1".
func joinInterfaceName(words []string) []string {
	if len(words) == 3 && abbreviates(words[0], "interface") && valueOf(words[1]) == "" && words[2][0] <= '9' {
		return []string{words[0], words[1] + words[2]}
	}
	return words
}

// isAdjustment reports whether a line changes a list and does not replace it, as "allowed vlan add 10" does.
func isAdjustment(words []string) bool {
	return len(words) > 2 && (words[len(words)-2] == "add" || words[len(words)-2] == "remove")
}
