// Package auth is the AUTHENTICATION option (RFC 2941) with Kerberos V5
// (RFC 2942), for both ends.
package auth

import (
	"errors"
	"fmt"
	"strings"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/suggest"
)

// The commands of the option.
const (
	is = iota
	send
	reply
	name
)

// The types of authentication.
const (
	typeNull     = 0
	typeKerberos = 2
)

// The bits of the modifier, which follows the type.
const (
	mutual     = 2
	encrypting = 4 // ENCRYPT must follow
	forwarding = 8 // credentials will follow
)

// The steps of Kerberos, which follow the modifier.
const (
	stepAuth = iota
	stepReject
	stepAccept
	stepResponse
	stepForward
	stepForwardAccept
	stepForwardReject
)

// TypeName is the one type of authentication that there is.
const TypeName = "KERBEROS_V5"

// ErrUnsupported is wrapped by the error for a type that only old programs know.
var ErrUnsupported = errors.New("is not supported; the one type of authentication is " + TypeName)

// CheckType returns nil if text names Kerberos V5.
func CheckType(text string) error {
	switch wanted := strings.ToUpper(text); {
	case wanted == "NULL" || wanted == "KERBEROS_V4" || wanted == "SPX":
		return fmt.Errorf("%s %w", wanted, ErrUnsupported)
	case wanted == "KRB5" || wanted != "" && strings.HasPrefix(TypeName, wanted):
		return nil
	}
	return suggest.Unknown("authentication type", text, []string{TypeName})
}

func malformed(what string) error {
	return fault.Errorf(fault.Auth, "the peer's AUTHENTICATION message is malformed: %s", what)
}

// wire sends and traces messages. It ignores send errors: the connection is then closed,
// and its next use reports that.
type wire struct {
	debugf func(format string, args ...any)
}

func (w wire) send(c *engine.Conn, message ...byte) {
	w.debug(engine.Sent, message)
	_ = c.Subnegotiate(engine.Authentication, message)
}

func (w wire) sendStep(c *engine.Conn, command, modifier, step byte, data []byte) {
	w.send(c, append([]byte{command, typeKerberos, modifier, step}, data...)...)
}

func (w wire) debug(direction engine.Direction, message []byte) {
	w.debugf("%v AUTHENTICATION %s", direction, describe(message))
}

func describe(message []byte) string {
	switch {
	case len(message) > 0 && message[0] == name:
		return fmt.Sprintf("NAME %.64q", message[1:])
	case len(message) > 0 && message[0] == send:
		return fmt.Sprintf("SEND [% .32x]", message[1:])
	case len(message) > 1 && message[0] == is && message[1] == typeNull:
		return "IS NULL"
	case len(message) < 4 || message[0] > reply || message[1] != typeKerberos || message[3] > stepForwardReject:
		return fmt.Sprintf("[% .32x]", message)
	}
	how := "ONE-WAY"
	if message[2]&mutual != 0 {
		how = "MUTUAL"
	}
	step, data := message[3], fmt.Sprintf("%.256q", message[4:])
	if step == stepAuth || step == stepResponse || step == stepForward {
		data = fmt.Sprintf("(%d bytes)", len(message[4:]))
	}
	steps := [...]string{"AUTH", "REJECT", "ACCEPT", "RESPONSE", "FORWARD", "FORWARD_ACCEPT", "FORWARD_REJECT"}
	return strings.Join([]string{[...]string{is: "IS", reply: "REPLY"}[message[0]], TypeName, how, steps[step], data}, " ")
}
