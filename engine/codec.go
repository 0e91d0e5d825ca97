package engine

import "bytes"

// MaxSubnegotiation is the size of the largest payload that is accepted.
const MaxSubnegotiation = 64 << 10

// EventKind says what an [Event] holds.
type EventKind uint8

// The kinds of event.
const (
	NoEvent             EventKind = iota // the input ran out first
	DataEvent                            // Data, with each IAC IAC decoded to one byte
	CommandEvent                         // Command, such as AYT
	NegotiationEvent                     // Command (WILL, WONT, DO or DONT) and Option
	SubnegotiationEvent                  // Option, and its payload in Data
	RejectedEvent                        // a subnegotiation of Option that was too long or cut short
)

// Event is one unit of a TELNET stream.
type Event struct {
	Kind    EventKind
	Command Command
	Option  Option
	Data    []byte
}

// Append appends the event's encoding to dst.
func (e Event) Append(dst []byte) []byte {
	switch e.Kind {
	case DataEvent:
		return appendDoubling(dst, e.Data, iac)
	case CommandEvent:
		return append(dst, iac, byte(e.Command))
	case NegotiationEvent:
		return append(dst, iac, byte(e.Command), byte(e.Option))
	case SubnegotiationEvent:
		dst = append(dst, iac, byte(SB), byte(e.Option))
		return append(appendDoubling(dst, e.Data, iac), iac, byte(SE))
	}
	return dst
}

func appendDoubling(dst, src []byte, special byte) []byte {
	for {
		i := bytes.IndexByte(src, special)
		if i < 0 {
			return append(dst, src...)
		}
		dst = append(append(dst, src[:i+1]...), special)
		src = src[i+1:]
	}
}

type decoderState uint8

const (
	inData decoderState = iota
	afterIAC
	afterVerb
	afterSB
	afterSBIAC // option 255, or the start of the IAC SE of a message with no option
	inPayload
	afterPayloadIAC
)

// Decoder turns a TELNET stream into events. How the stream is split decides
// only where data events are split. The zero value is ready for use.
type Decoder struct {
	state    decoderState
	verb     Command
	option   Option
	oversize bool
	payload  []byte
}

// Next decodes the first event of input and returns it with the input that is
// left. If there is none, all input has been consumed and the kind is NoEvent.
// The Data of a DataEvent is a part of input.
func (d *Decoder) Next(input []byte) (Event, []byte) {
	for len(input) > 0 {
		if d.state == afterSBIAC {
			if Command(input[0]) == SE {
				d.state = inData
				return Event{Kind: RejectedEvent, Option: d.option}, input[1:]
			}
			d.state = inPayload
		}
		if d.state == inData || d.state == inPayload {
			if run := beforeIAC(input); len(run) > 0 {
				input = input[len(run):]
				if d.state == inData {
					return Event{Kind: DataEvent, Data: run}, input
				}
				d.collect(run...)
				continue
			}
		}
		if d.state == afterPayloadIAC && interruptsPayload(Command(input[0])) {
			d.state, d.payload = afterIAC, nil
			return Event{Kind: RejectedEvent, Option: d.option}, input
		}
		event := d.step(input[:1])
		input = input[1:]
		if event.Kind != NoEvent {
			return event, input
		}
	}
	return Event{}, nil
}

func beforeIAC(input []byte) []byte {
	if i := bytes.IndexByte(input, iac); i >= 0 {
		return input[:i]
	}
	return input
}

func interruptsPayload(c Command) bool { return c >= EOF && c != SE && c != IAC }

// step consumes the one byte of a command that is in next.
func (d *Decoder) step(next []byte) Event {
	b := next[0]
	switch d.state {
	case inData:
		d.state = afterIAC
	case afterIAC:
		return d.command(next)
	case afterVerb:
		d.state = inData
		return Event{Kind: NegotiationEvent, Command: d.verb, Option: Option(b)}
	case afterSB:
		d.state, d.option, d.oversize = pick(b == iac, afterSBIAC, inPayload), Option(b), false
	case inPayload:
		d.state = afterPayloadIAC
	case afterPayloadIAC:
		d.state = inPayload
		switch Command(b) {
		case SE:
			return d.finishPayload()
		case IAC:
			d.collect(iac)
		default: // Some clients forget to double a width of 255.
			d.collect(iac, b)
		}
	}
	return Event{}
}

func (d *Decoder) command(next []byte) Event {
	d.state = inData
	switch command := Command(next[0]); command {
	case IAC:
		return Event{Kind: DataEvent, Data: next}
	case WILL, WONT, DO, DONT:
		d.state, d.verb = afterVerb, command
	case SB:
		d.state = afterSB
	default:
		return Event{Kind: CommandEvent, Command: command}
	}
	return Event{}
}

func (d *Decoder) collect(run ...byte) {
	if d.oversize || len(d.payload)+len(run) > MaxSubnegotiation {
		d.oversize, d.payload = true, nil
		return
	}
	d.payload = append(d.payload, run...)
}

func (d *Decoder) finishPayload() Event {
	payload := d.payload
	d.state, d.payload = inData, nil
	if d.oversize {
		return Event{Kind: RejectedEvent, Option: d.option}
	}
	return Event{Kind: SubnegotiationEvent, Option: d.option, Data: payload}
}
