package engine

import (
	"fmt"
	"slices"
	"strings"
)

// The codes inside an environment message. In the old option, BSD swapped the
// first two, and RFC 1571 says how to tell.
const (
	envVar = iota
	envValue
	envEscape
	envUserVar
)

// environEntry is a variable in a message: requested, defined or undefined.
type environEntry struct {
	Variable
	user    bool // USERVAR, not VAR
	defined bool
}

func defined(v Variable) environEntry {
	return environEntry{Variable: v, user: !wellKnown(v.Name), defined: true}
}

func wellKnown(name string) bool {
	switch name {
	case "USER", "JOB", "ACCT", "PRINTER", "SYSTEMTYPE", "DISPLAY":
		return true
	}
	return false
}

func environCodes(swapped bool) (name, value byte) {
	if swapped {
		return envValue, envVar
	}
	return envVar, envValue
}

func encodeEnviron(verb byte, entries []environEntry, swapped bool) []byte {
	nameCode, valueCode := environCodes(swapped)
	payload := []byte{verb}
	add := func(code byte, text string) {
		payload = append(payload, code)
		for _, b := range []byte(text) {
			if b <= envUserVar {
				payload = append(payload, envEscape)
			}
			payload = append(payload, b)
		}
	}
	for _, entry := range entries {
		before := len(payload)
		add(pick(entry.user, envUserVar, nameCode), entry.Name)
		if entry.defined {
			add(valueCode, entry.Value)
		}
		if len(payload) > MaxSubnegotiation { // The server waits for an answer, so skip only this variable.
			payload = payload[:before]
		}
	}
	return payload
}

// environField is a code and the text that follows it.
type environField struct {
	code byte
	text []byte
}

func splitEnviron(body []byte) (fields []environField) {
	for i := 0; i < len(body); i++ {
		switch b := body[i]; {
		case b == envEscape:
			i++
		case b <= envUserVar:
			fields = append(fields, environField{code: b})
			continue
		}
		if i < len(body) && len(fields) > 0 {
			last := &fields[len(fields)-1]
			last.text = append(last.text, body[i])
		}
	}
	return fields
}

func decodeEnviron(option Option, verb byte, body []byte) (entries []environEntry, swapped bool) {
	fields := splitEnviron(body)
	swapped = option == OldEnviron && looksSwapped(verb, fields)
	_, valueCode := environCodes(swapped)
	for _, field := range fields {
		if field.code != valueCode {
			entries = append(entries, environEntry{Variable: Variable{Name: string(field.text)}, user: field.code == envUserVar})
		} else if len(entries) > 0 {
			last := &entries[len(entries)-1]
			last.Value, last.defined = string(field.text), true
		}
	}
	return entries, swapped
}

// looksSwapped applies the heuristics of RFC 1571.
func looksSwapped(verb byte, fields []environField) bool {
	if verb == subSend { // It holds no values.
		return slices.ContainsFunc(fields, func(f environField) bool { return f.code == envValue })
	}
	var count [envUserVar + 1]int
	for i, field := range fields {
		repeated := i > 0 && fields[i-1].code == field.code
		switch {
		case field.code == envUserVar:
			if repeated {
				continue
			}
		case i == 0, repeated, wellKnown(string(field.text)): // This can only be a name.
			return field.code == envValue
		case len(field.text) == 0: // Only a value can be empty.
			return field.code == envVar
		}
		count[field.code]++
	}
	return count[envVar]+count[envUserVar] != count[envValue] && count[envValue]+count[envUserVar] == count[envVar]
}

func describeEnviron(option Option, verb byte, body []byte) string {
	var text strings.Builder
	entries, _ := decodeEnviron(option, verb, body)
	for _, entry := range entries {
		text.WriteString(pick(entry.user, " USERVAR", " VAR"))
		if entry.Name != "" {
			fmt.Fprintf(&text, " %q", entry.Name)
		}
		if entry.defined {
			fmt.Fprintf(&text, " VALUE %q", entry.Value)
		}
	}
	return text.String()
}
