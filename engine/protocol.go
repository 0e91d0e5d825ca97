package engine

import "strconv"

// Command is the byte that follows IAC.
type Command byte

// The commands of RFC 854, 885 and 1184.
const (
	EOF   Command = 236 + iota // end of file
	SUSP                       // suspend the process
	ABORT                      // abort the process
	EOR                        // end of record
	SE                         // end of a subnegotiation
	NOP                        // no operation
	DM                         // data mark, the end of a SYNCH
	BRK                        // break
	IP                         // interrupt the process
	AO                         // abort output
	AYT                        // are you there?
	EC                         // erase a character
	EL                         // erase the line
	GA                         // go ahead
	SB                         // start of a subnegotiation
	WILL
	WONT
	DO
	DONT
	IAC
)

const iac = byte(IAC)

var commandNames = [...]string{
	"EOF", "SUSP", "ABORT", "EOR", "SE", "NOP", "DM", "BRK", "IP", "AO",
	"AYT", "EC", "EL", "GA", "SB", "WILL", "WONT", "DO", "DONT", "IAC",
}

// String returns the command's name, or its number if it has none.
func (c Command) String() string {
	if c < EOF {
		return strconv.Itoa(int(c))
	}
	return commandNames[c-EOF]
}

// Option is the code of a TELNET option.
type Option byte

// The built-in options, and three that are commonly plugged in.
const (
	Binary         Option = 0  // RFC 856
	Echo           Option = 1  // RFC 857
	SGA            Option = 3  // RFC 858, suppress go-ahead
	Status         Option = 5  // RFC 859
	TimingMark     Option = 6  // RFC 860
	Logout         Option = 18 // RFC 727
	TerminalType   Option = 24 // RFC 1091
	EndOfRecord    Option = 25 // RFC 885
	NAWS           Option = 31 // RFC 1073, window size
	TerminalSpeed  Option = 32 // RFC 1079
	FlowControl    Option = 33 // RFC 1372
	Linemode       Option = 34 // RFC 1184
	XDisplay       Option = 35 // RFC 1096
	OldEnviron     Option = 36 // RFC 1408, 1571
	Authentication Option = 37 // RFC 2941; needs a Handler
	Encrypt        Option = 38 // RFC 2946; needs a Handler
	NewEnviron     Option = 39 // RFC 1572
	ComPort        Option = 44 // RFC 2217; needs a Handler
)

var optionNames = [...]string{
	"BINARY", "ECHO", "RCP", "SGA", "NAME", "STATUS", "TIMING-MARK", "RCTE", "NAOL", "NAOP",
	"NAOCRD", "NAOHTS", "NAOHTD", "NAOFFD", "NAOVTS", "NAOVTD", "NAOLFD", "EXTEND-ASCII", "LOGOUT", "BYTE-MACRO",
	"DET", "SUPDUP", "SUPDUP-OUTPUT", "SEND-LOCATION", "TTYPE", "EOR", "TACACS-UID", "OUTPUT-MARKING", "TTYLOC", "3270-REGIME",
	"X.3-PAD", "NAWS", "TSPEED", "LFLOW", "LINEMODE", "XDISPLOC", "OLD-ENVIRON", "AUTHENTICATION", "ENCRYPT", "NEW-ENVIRON",
	"TN3270E", "XAUTH", "CHARSET", "RSP", "COM-PORT",
}

// String returns the option's short name, such as "TTYPE", or its number.
func (o Option) String() string {
	if int(o) >= len(optionNames) {
		return strconv.Itoa(int(o))
	}
	return optionNames[o]
}

// Side says which end performs an option. Each side is negotiated separately.
type Side uint8

// The two sides.
const (
	Local  Side = iota // this end, which says WILL or WONT
	Remote             // the peer, to which this end says DO or DONT
)

// verb returns the command with which this end turns the side on or off.
func (s Side) verb(on bool) Command {
	verb := WILL
	if s == Remote {
		verb = DO
	}
	if !on {
		verb++
	}
	return verb
}

// Direction says which way traced bytes went.
type Direction uint8

// The two directions.
const (
	Received Direction = iota
	Sent
)

// String returns "RCVD" or "SENT", as telnet(1) writes in its traces.
func (d Direction) String() string {
	if d == Sent {
		return "SENT"
	}
	return "RCVD"
}

// The first byte of most subnegotiations.
const (
	subIs   = 0
	subSend = 1
	subInfo = 2
)
