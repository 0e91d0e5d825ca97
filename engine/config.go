package engine

// Config adjusts a [Conn]. The zero value is a working client or server that
// starts no negotiation of its own.
//
// Callbacks run with no lock held. Those that are caused by input run one at a
// time, and input waits for them: they may call any method of the Conn except
// Read and those that take a context.
type Config struct {
	// Terminal is what a client reports about itself. An option whose field is
	// empty is refused, except that an empty environment is sent as such.
	Terminal Terminal

	// Handlers plug in options, or watch and override the built-in ones.
	Handlers []Handler

	// OnCommand receives commands such as EC and EOR in their place in the
	// stream: it is called by Read, after the data before the command has been
	// returned and before the data after it is.
	OnCommand func(c *Conn, command Command)

	// Intercept sees each command as soon as it arrives, even while nobody is
	// reading, which is useful for AYT and IP. If it returns true, OnCommand is skipped.
	Intercept func(c *Conn, command Command) bool

	// Synch makes Read drop the data, but not the commands, that are ahead of a
	// TCP urgent mark, as a terminal should. Otherwise no data is ever dropped.
	// It has no effect on Windows.
	Synch bool

	// SpecialChars are this end's default characters for LINEMODE.
	SpecialChars SpecialChars

	// OnSpecialChar is called when the peer has changed a special character.
	OnSpecialChar func(c *Conn, function Function, char SpecialChar)

	// OnModeRequest returns the mode that a server grants to a client that asks
	// for one. If it is nil, every request is granted.
	OnModeRequest func(c *Conn, asked Mode) Mode

	// MaxBacklog is how many bytes of replies and other queued output may wait
	// for a peer that does not read; zero means 1 MiB. Reading pauses at a
	// quarter of it, and past it the connection fails with [ErrBacklog].
	MaxBacklog int

	// Trace is called for every event except data. It may be called from several
	// goroutines at once, as may TraceBytes.
	Trace func(Direction, Event)

	// TraceBytes is called with the bytes on the wire. It must not keep them, nor call
	// Write or Flush.
	TraceBytes func(Direction, []byte)
}

// Handler plugs one option into a [Conn]. Any of its functions may be nil.
// Where the option is built in, or has several handlers, Changed and Receive
// of each are called in turn, the built-in first, and the last Accept decides.
type Handler struct {
	Option Option

	// Accept reports whether to agree when the peer asks to turn a side on.
	// It is not asked about the answers to this end's own requests.
	Accept func(c *Conn, side Side) bool

	// Changed is called when a side has been turned on or off, and with false
	// when the peer has refused to turn it on.
	Changed func(c *Conn, side Side, on bool)

	// Receive is given each subnegotiation that arrives while either side is
	// on, and may keep the payload. An error ends the connection's input, and
	// Read returns it. So does a rejected subnegotiation, if the option is not
	// built in.
	Receive func(c *Conn, payload []byte) error
}

// builtin returns the engine's own handler for an option.
func builtin(option Option) (handler Handler, ok bool) {
	switch option {
	case Binary, SGA, EndOfRecord, TimingMark:
		return Handler{Accept: func(*Conn, Side) bool { return true }}, true
	case Echo, Logout:
		return Handler{Accept: func(c *Conn, side Side) bool { return side != c.clientSide() }}, true
	case Status:
		return Handler{Accept: func(*Conn, Side) bool { return true }, Receive: receiveStatus}, true
	case TerminalType:
		return terminalTypeOption().handler(), true
	case TerminalSpeed:
		return terminalSpeedOption().handler(), true
	case XDisplay:
		return displayOption().handler(), true
	case NAWS:
		return Handler{Accept: acceptWindowSize, Changed: windowSizeChanged, Receive: receiveWindowSize}, true
	case NewEnviron, OldEnviron:
		return environOption(option).handler(), true
	case FlowControl:
		return Handler{Accept: acceptFromClient, Changed: flowChanged, Receive: receiveFlow}, true
	case Linemode:
		return Handler{Accept: acceptFromClient, Changed: linemodeChanged, Receive: receiveLinemode}, true
	}
	return Handler{}, false
}

// acceptFromClient is the Accept of options that need work from the client's program.
// A server agrees by default. A client must request them, or plug in an Accept.
func acceptFromClient(c *Conn, side Side) bool { return c.server && side == Remote }

// handlers yields an option's handlers, the built-in one first.
func (c *Conn) handlers(option Option) func(yield func(Handler) bool) {
	return func(yield func(Handler) bool) {
		if handler, ok := builtin(option); ok && !yield(handler) {
			return
		}
		for _, handler := range c.config.Handlers {
			if handler.Option == option && !yield(handler) {
				return
			}
		}
	}
}
