package engine

import (
	"fmt"
	"slices"
	"strings"
)

// Function is what a special character does in LINEMODE (SLC, RFC 1184).
type Function byte

// The functions. Those for visual editing, from 19 on, are not supported.
const (
	FuncSynch Function = 1 + iota
	FuncBreak
	FuncInterrupt
	FuncAbortOutput
	FuncAreYouThere
	FuncEndOfRecord
	FuncAbort
	FuncEOF
	FuncSuspend
	FuncEraseChar
	FuncEraseLine
	FuncEraseWord
	FuncReprint
	FuncLiteralNext
	FuncXON
	FuncXOFF
	FuncForward1
	FuncForward2
)

// String returns the RFC's name for the function, such as "IP".
func (f Function) String() string {
	return nameOf(byte(f), "0", "SYNCH", "BRK", "IP", "AO", "AYT", "EOR", "ABORT", "EOF", "SUSP",
		"EC", "EL", "EW", "RP", "LNEXT", "XON", "XOFF", "FORW1", "FORW2")
}

// Level is how far an end supports a special character.
type Level byte

// The levels.
const (
	LevelNoSupport  Level = iota // there is no such character
	LevelCantChange              // it has a fixed value
	LevelVariable                // it has a value that the peer may change
	LevelDefault                 // it has no value yet, and takes the peer's
)

// SpecialChar is the key for one [Function].
type SpecialChar struct {
	Level    Level
	Value    byte
	FlushIn  bool // send a SYNCH with the command
	FlushOut bool // drop output until a timing mark comes back
}

// SpecialChars is indexed by [Function]. Element 0 is unused.
type SpecialChars [FuncForward2 + 1]SpecialChar

// The bits of a triplet's second byte.
const (
	slcLevel    = 0x03
	slcFlushOut = 0x20
	slcFlushIn  = 0x40
	slcAck      = 0x80
)

func (s SpecialChar) appendTriplet(dst []byte, function Function, ack bool) []byte {
	flags := byte(s.Level)&slcLevel | pick[byte](s.FlushIn, slcFlushIn, 0) |
		pick[byte](s.FlushOut, slcFlushOut, 0) | pick[byte](ack, slcAck, 0)
	return append(dst, byte(function), flags, s.Value)
}

func parseTriplet(triplet []byte) (function Function, char SpecialChar, ack bool) {
	flags := triplet[1]
	char = SpecialChar{Level: Level(flags & slcLevel), Value: triplet[2], FlushIn: flags&slcFlushIn != 0, FlushOut: flags&slcFlushOut != 0}
	return Function(triplet[0]), char, flags&slcAck != 0
}

func triplets(list []byte) func(func([]byte) bool) {
	return slices.Chunk(list[:len(list)-len(list)%3], 3)
}

// message returns the SLC message that lists the whole table.
func (t *SpecialChars) message() []byte {
	payload := []byte{lineSLC}
	for function := FuncSynch; function <= FuncForward2; function++ {
		payload = t[function].appendTriplet(payload, function, false)
	}
	return payload
}

// SpecialChars returns the characters that are in force.
func (c *Conn) SpecialChars() SpecialChars {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.line.chars
}

// SetSpecialChars makes chars this end's characters and its defaults. If
// LINEMODE is on, the peer is told of those that change.
func (c *Conn) SetSpecialChars(chars SpecialChars) error {
	c.mu.Lock()
	payload := []byte{lineSLC}
	for function := FuncSynch; function <= FuncForward2; function++ {
		char := chars[function]
		leftToPeer := char.Level == LevelDefault && c.line.defaults[function].Level == LevelDefault
		if char != c.line.chars[function] && !leftToPeer {
			payload, c.line.chars[function] = char.appendTriplet(payload, function, false), char
		}
	}
	c.line.defaults = chars
	on := c.options.on(c.clientSide(), Linemode)
	c.mu.Unlock()
	if !on || len(payload) == 1 {
		return nil
	}
	return c.Subnegotiate(Linemode, payload)
}

// ExportSpecialChars returns to this end's defaults, and sends them all. A
// client that has any does so by itself when LINEMODE starts.
func (c *Conn) ExportSpecialChars() error {
	c.mu.Lock()
	c.line.chars = c.line.defaults
	payload := c.line.chars.message()
	c.mu.Unlock()
	return c.Subnegotiate(Linemode, payload)
}

// ImportSpecialChars is for a client. It asks for the server's default characters, or
// for its current ones if defaults is false.
func (c *Conn) ImportSpecialChars(defaults bool) error {
	request := SpecialChar{Level: pick(defaults, LevelDefault, LevelVariable)}
	return c.Subnegotiate(Linemode, request.appendTriplet([]byte{lineSLC}, 0, false))
}

// slcReplies holds at most one reply for each function, however long the request.
type slcReplies [256]struct{ due, ack bool }

func (c *Conn) receiveSpecialChars(list []byte) {
	var replies slcReplies
	c.mu.Lock()
	before := c.line.chars
	for triplet := range triplets(list) {
		c.line.receiveTriplet(triplet, c.server, &replies)
	}
	after := c.line.chars
	c.mu.Unlock()

	payload := []byte{lineSLC}
	for code, reply := range replies {
		var char SpecialChar
		if code < len(after) {
			char = after[code]
		}
		if reply.due {
			payload = char.appendTriplet(payload, Function(code), reply.ack)
		}
	}
	if len(payload) > 1 {
		c.reply(Linemode, payload...)
	}
	for code, char := range after {
		if char != before[code] && c.config.OnSpecialChar != nil {
			c.config.OnSpecialChar(c, Function(code), char)
		}
	}
}

// receiveTriplet follows section 5.5 of RFC 1184. A disagreement always lowers
// the level, so the exchange ends.
func (l *linemode) receiveTriplet(triplet []byte, server bool, replies *slcReplies) {
	function, theirs, ack := parseTriplet(triplet)
	if function == 0 {
		if server && theirs.Level >= LevelVariable {
			l.listAll(theirs.Level == LevelDefault, replies)
		}
		return
	}
	reply := &replies[function]
	if function > FuncForward2 {
		reply.due = !ack && theirs.Level != LevelNoSupport
		return
	}
	ours, preset := &l.chars[function], l.defaults[function]
	switch {
	case ack:
		if !server && theirs.Level == ours.Level {
			*ours = theirs
		}
	case theirs.Level == LevelDefault:
		*ours = pick(preset.Level == LevelDefault, SpecialChar{}, preset)
		reply.due, reply.ack = true, false
	case theirs == *ours, theirs.Level == LevelNoSupport && ours.Level == LevelNoSupport:
	case theirs.Level == LevelNoSupport, preset.Level >= LevelVariable,
		preset.Level == LevelNoSupport && !server, // A client takes whatever it is given.
		preset.Level == LevelCantChange && preset.Value == theirs.Value:
		*ours = theirs
		reply.due, reply.ack = true, true
	default:
		*ours = pick(theirs.Level > preset.Level, preset, SpecialChar{})
		reply.due, reply.ack = true, false
	}
}

func (l *linemode) listAll(defaults bool, replies *slcReplies) {
	if defaults {
		l.chars = l.defaults
	}
	for function := FuncSynch; function <= FuncForward2; function++ {
		replies[function].due, replies[function].ack = true, false
	}
}

func describeSpecialChars(list []byte) string {
	var text strings.Builder
	for triplet := range triplets(list) {
		function, char, ack := parseTriplet(triplet)
		fmt.Fprintf(&text, " %v %s%s%s%s %d;", function,
			nameOf(byte(char.Level), "NOSUPPORT", "CANTCHANGE", "VARIABLE", "DEFAULT"),
			pick(ack, "|ACK", ""), pick(char.FlushIn, "|FLUSHIN", ""), pick(char.FlushOut, "|FLUSHOUT", ""), char.Value)
	}
	return text.String()
}
