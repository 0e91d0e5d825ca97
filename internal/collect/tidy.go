package collect

import (
	"cmp"
	"strings"
	"unicode"
)

// tidy turns what a layout found into the table's columns, each in its one form.
// A MAC address with several interfaces gives a row for each.
func (v *vendor) tidy(t Table, found Row) (rows []Row) {
	for _, field := range []string{"neighbor", "neighbor_interface", "chassis_id"} {
		if found[field] = strings.Trim(found[field], `"`); isPlaceholder(found[field]) {
			found[field] = ""
		}
	}
	if found["prefix"] != "" {
		found["address"] += "/" + found["prefix"]
	}
	if isPlaceholder(found["vlan"]) || pattern(`[a-z]+\d+/\d+$`).matches(found["vlan"]) { // a Catalyst 4500 puts a routed port there
		found["vlan"] = ""
	}
	found["mac"], found["chassis_id"] = tidyMAC(found["mac"]), tidyMAC(found["chassis_id"])
	found["neighbor_interface"] = fullName(tidyMAC(found["neighbor_interface"]), neighborPorts())
	found["status"], found["type"], found["protocol"] = status(found), entryType(found["type"]), strings.ToLower(found["protocol"])

	for _, name := range splitInterfaces(found["interface"]) {
		row := Row{}
		for _, column := range t.Columns {
			row[column] = found[column]
		}
		row["interface"] = fullName(name, v.names)
		rows = append(rows, row)
	}
	return rows
}

// splitInterfaces splits "Gi0/1,Gi0/2" and "Et1 Et2", but not "vPC Peer-Link". It returns at least one name.
func splitInterfaces(list string) (names []string) {
	for part := range strings.SplitSeq(list, ",") {
		if pattern(`((\S+\d|Router|Switch|CPU)\s*)*$`).matches(part) {
			names = append(names, strings.Fields(part)...)
		} else {
			names = append(names, strings.TrimSpace(part))
		}
	}
	if names == nil {
		return []string{""}
	}
	return names
}

// isPlaceholder reports whether text only says that there is no value.
func isPlaceholder(text string) bool {
	switch strings.ToLower(strings.Trim(text, "- ")) {
	case "", "n/a", "na", "none", "null", "unknown", "not advertised", "not specified":
		return true
	}
	return false
}

// tidyMAC writes a MAC address as 00:00:5e:00:53:01, and leaves other text as it is.
func tidyMAC(text string) string {
	if !pattern(`{mac}$`).matches(text) {
		return text
	}
	var mac []byte
	for _, c := range []byte(strings.ToLower(text)) {
		if !unicode.Is(unicode.ASCII_Hex_Digit, rune(c)) {
			continue
		}
		if len(mac)%3 == 2 {
			mac = append(mac, ':')
		}
		mac = append(mac, c)
	}
	return string(mac)
}

// fullName spells out an interface's kind, as in Gi0/1. names has the short kinds in lower case.
func fullName(name string, names map[string]string) string {
	if number := strings.IndexFunc(name, unicode.IsDigit); number > 0 {
		return cmp.Or(names[strings.ToLower(name[:number])], name[:number]) + name[number:]
	}
	return name
}

// status is "disabled" if an interface is shut down, "up" if both its link and its protocol are, or else "down".
func status(found Row) string {
	all := strings.Join([]string{found["status"], found["line"], found["flags"]}, " ")
	switch {
	case pattern(`.*administratively`).matches(all), pattern(`(down|no)$`).matches(found["admin"]), pattern(`.*\bDisabled`).matches(found["flags"]):
		return "disabled"
	case found["status"] == "" && found["flags"] != "": // a logical interface of Junos, which old releases never call up
		if !pattern(`.*\bDown\b`).matches(found["flags"]) {
			return "up"
		}
	case pattern(`(up|trunking)\b`).matches(found["status"]) && pattern(`up\b|$`).matches(found["line"]):
		return "up"
	}
	return "down"
}

// entryType gives the vendors' words and Junos's flags for a MAC address as "dynamic" or
// "static". Others, such as "blackhole", stay.
func entryType(word string) string {
	switch {
	case pattern(`(dynamic|learn(ed)?|D[,A-Z]{0,4})$`).matches(word):
		return "dynamic"
	case pattern(`((config(ured)? )?static|system|self|(?-i:[SP][,A-Z]{0,4}))$`).matches(word):
		return "static"
	}
	return strings.ToLower(word)
}
