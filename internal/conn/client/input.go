package client

import (
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
)

// flushWait is how long autoflush drops output for a peer that sends no timing mark.
const flushWait = 5 * time.Second

// Input is how the client is to treat what is typed, at one moment.
type Input struct {
	Linemode bool // the option is on; else Edit means the old line by line
	Edit     bool // whole lines are edited, and then sent
	Echo     bool // the client shows what is typed
	Signals  bool // localchars
	SoftTab  bool
	LitEcho  bool
	Enter    string // what that key sends
	Flow     engine.Flow
	Forward  []byte // more keys that send an unfinished line
	Keys     Keys

	SendsBinary, ReceivesBinary bool

	// EverLinemode is true if LINEMODE was ever on, so the peer knows the commands of RFC
	// 1184.
	EverLinemode bool
}

// Input returns the present input mode.
func (s *Session) Input() Input {
	input := s.negotiatedInput()
	switch {
	case s.options.Enter != "":
		input.Enter = s.options.Enter
	case !input.Edit:
		input.Enter = s.Wire("\r")
	case input.SendsBinary:
		input.Enter = "\n" // The server leaves all editing to us, so it would keep a CR.
	default:
		input.Enter = "\r\n"
	}
	return input
}

func (s *Session) negotiatedInput() Input {
	input := Input{Keys: s.Keys()}
	if s.conn == nil {
		// Over plain TCP nobody else echoes. SSH and a pty have a terminal of their own.
		input.Edit = s.options.Transport == endpoint.TransportTCP
		input.Echo, input.SendsBinary, input.ReceivesBinary = input.Edit, !input.Edit, !input.Edit
		return input
	}
	client, server := s.sides()
	input.Echo = !s.inForce(server, engine.Echo)
	input.SendsBinary, input.ReceivesBinary = s.inForce(client, engine.Binary), s.inForce(server, engine.Binary)
	input.Flow, input.EverLinemode = s.conn.Flow(), s.everLinemode.Load()
	if input.Linemode = s.linemode() && s.inForce(client, engine.Linemode); input.Linemode {
		mode := s.conn.Mode()
		input.Edit, input.Signals = mode&engine.ModeEdit != 0, mode&engine.ModeTrapSig != 0
		input.SoftTab, input.LitEcho = mode&engine.ModeSoftTab != 0, mode&engine.ModeLitEcho != 0
		input.Forward = s.conn.ForwardChars()
	} else {
		input.Edit = !s.inForce(server, engine.SGA)
		input.Signals = s.On(LocalChars) || !s.On(localCharsChosen) && input.Edit && s.atKeyboard.Load()
	}
	input.Signals = input.Signals && !s.isServer()
	return input
}

// Trap returns the command that a key stands for, if it is to be sent as one.
func (in *Input) Trap(key byte) (engine.Command, bool) {
	byCharacter := !in.Edit && !in.Linemode
	switch {
	case !in.Signals:
	case in.Keys[engine.FuncInterrupt].Is(key):
		return engine.IP, true
	case in.Keys[engine.FuncAbort].Is(key) && in.EverLinemode:
		return engine.ABORT, true
	case in.Keys[engine.FuncAbort].Is(key), in.Keys[engine.FuncBreak].Is(key):
		return engine.BRK, true
	case in.Keys[engine.FuncAbortOutput].Is(key):
		return engine.AO, true
	case in.Keys[engine.FuncAreYouThere].Is(key):
		return engine.AYT, true
	case in.Keys[engine.FuncSuspend].Is(key):
		return engine.SUSP, true
	case in.Keys[engine.FuncEndOfRecord].Is(key):
		return engine.EOR, true
	case in.Keys[engine.FuncEOF].Is(key) && in.EverLinemode && !in.Edit:
		return engine.EOF, true
	case in.Keys[engine.FuncEraseChar].Is(key) && byCharacter:
		return engine.EC, true
	case in.Keys[engine.FuncEraseLine].Is(key) && byCharacter:
		return engine.EL, true
	}
	return 0, false
}

// Interrupts reports whether a command is meant to stop what the peer is doing.
func Interrupts(command engine.Command) bool {
	return command == engine.IP || command == engine.BRK || command == engine.ABORT || command == engine.SUSP
}

// Signal sends the command of a trapped key, and flushes as the toggles or LINEMODE say.
func (s *Session) Signal(command engine.Command) (err error) {
	flush, synch := Interrupts(command), s.On(AutoSynch) && Interrupts(command)
	if s.linemode() {
		char := s.conn.SpecialChars()[functionOf(command)]
		flush, synch = char.FlushOut, synch || char.FlushIn
	}
	s.conn.Batch(func() {
		err = s.conn.SendCommand(command)
		if err == nil && s.On(AutoFlush) && (flush || command == engine.AO) {
			err = s.flushOutput()
		}
		if err == nil && synch {
			err = s.conn.SendSynch()
		}
	})
	return asClosedError(err)
}

// functionOf returns the special character that stands for a command, or zero.
func functionOf(command engine.Command) engine.Function {
	return map[engine.Command]engine.Function{
		engine.IP: engine.FuncInterrupt, engine.ABORT: engine.FuncAbort, engine.BRK: engine.FuncBreak, engine.AO: engine.FuncAbortOutput,
		engine.AYT: engine.FuncAreYouThere, engine.SUSP: engine.FuncSuspend, engine.EOR: engine.FuncEndOfRecord, engine.EOF: engine.FuncEOF,
	}[command]
}

func (s *Session) flushOutput() error {
	resume, err := s.conn.DiscardUntilMark()
	s.stopFlushing()
	s.flushMu.Lock()
	defer s.flushMu.Unlock()
	s.flushTimer = time.AfterFunc(flushWait, resume)
	return err
}

func (s *Session) stopFlushing() {
	s.flushMu.Lock()
	defer s.flushMu.Unlock()
	if s.flushTimer != nil {
		s.flushTimer.Stop()
	}
}
