package engine

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
)

// String describes the event on one printable line, such as `DO ECHO` or
// `SB TTYPE IS "vt100"`.
func (e Event) String() string {
	switch e.Kind {
	case DataEvent:
		return strconv.Quote(string(e.Data))
	case CommandEvent:
		return "IAC " + e.Command.String()
	case NegotiationEvent:
		return e.Command.String() + " " + e.Option.String()
	case SubnegotiationEvent:
		return strings.TrimSpace("SB " + e.Option.String() + " " + describePayload(e.Option, e.Data))
	case RejectedEvent:
		return "SB " + e.Option.String() + " (rejected: too long or cut short)"
	}
	return ""
}

func describePayload(option Option, payload []byte) string {
	if len(payload) == 0 {
		return ""
	}
	verb, rest := payload[0], payload[1:]
	switch option {
	case TerminalType, TerminalSpeed, XDisplay:
		if verb == subIs {
			return "IS " + strconv.Quote(string(rest))
		}
		return describeVerb(verb)
	case NewEnviron, OldEnviron:
		return describeVerb(verb) + describeEnviron(option, verb, rest)
	case Status:
		return describeVerb(verb) + describeStatus(rest)
	case FlowControl:
		return nameOf(verb, "OFF", "ON", "RESTART-ANY", "RESTART-XON")
	case Linemode:
		return describeLinemode(verb, rest)
	case NAWS:
		if len(payload) == 4 {
			return fmt.Sprint(binary.BigEndian.Uint16(payload), binary.BigEndian.Uint16(payload[2:]))
		}
	}
	return fmt.Sprintf("% x", payload)
}

func describeVerb(verb byte) string { return nameOf(verb, "IS", "SEND", "INFO") }

func nameOf(code byte, names ...string) string {
	if int(code) < len(names) {
		return names[code]
	}
	return strconv.Itoa(int(code))
}
