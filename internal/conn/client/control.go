package client

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/teltool/teltool/engine"
)

// Control is an argument of the send command.
type Control struct {
	Entry
	// TakesOption tells that the next word names an option.
	TakesOption bool
	send        func(s *Session, option engine.Option) error
}

// Controls returns the table of what can be sent.
func Controls() []Control {
	command := func(name, alias string, code engine.Command, help string) Control {
		return Control{Entry{name, alias, help}, false, func(s *Session, _ engine.Option) error { return asClosedError(s.conn.SendCommand(code)) }}
	}
	verb := func(name string, side engine.Side, on bool, help string) Control {
		return Control{Entry{Name: name, Help: help}, true, func(s *Session, option engine.Option) error {
			s.wanted.put(side, option, on)
			return asClosedError(s.conn.Request(side, option, on))
		}}
	}
	return []Control{
		command("abort", "", engine.ABORT, "Abort Process"),
		command("ao", "", engine.AO, "Abort Output"),
		command("ayt", "", engine.AYT, "Are You There"),
		command("brk", "break", engine.BRK, "Break"),
		command("ec", "", engine.EC, "Erase Character"),
		command("el", "", engine.EL, "Erase Line"),
		command("eof", "", engine.EOF, "End of File"),
		command("eor", "", engine.EOR, "End of Record"),
		{Entry: Entry{Name: "escape", Help: "the escape character"}, send: sendEscape},
		command("ga", "", engine.GA, "Go Ahead"),
		{Entry: Entry{Name: "getstatus", Help: "a request for the peer's view of the options"}, send: sendGetStatus},
		command("ip", "interrupt", engine.IP, "Interrupt Process"),
		command("nop", "", engine.NOP, "No Operation"),
		command("susp", "", engine.SUSP, "Suspend Process"),
		{Entry: Entry{Name: "synch", Help: "Synch, as urgent data"}, send: func(s *Session, _ engine.Option) error { return asClosedError(s.conn.SendSynch()) }},
		verb("do", engine.Remote, true, "DO and the option that follows"),
		verb("dont", engine.Remote, false, "DONT and the option that follows"),
		verb("will", engine.Local, true, "WILL and the option that follows"),
		verb("wont", engine.Local, false, "WONT and the option that follows"),
	}
}

// Control is telnet(1)'s send, as in Control("ayt") or Control("do", "echo").
// If any word is wrong, nothing is sent.
func (s *Settings) Control(words ...string) error {
	if len(words) == 0 {
		return errors.New("nothing to send")
	}
	var sends []func(*Session) error
	for len(words) > 0 {
		control, err := Find(Controls(), "send argument", words[0])
		if err != nil {
			return err
		}
		var option engine.Option
		if words = words[1:]; control.TakesOption {
			if len(words) == 0 {
				return fmt.Errorf("%s needs an option's name or number", control.Name)
			}
			if option, err = parseOption(words[0]); err != nil {
				return err
			}
			words = words[1:]
		}
		sends = append(sends, func(session *Session) error { return control.send(session, option) })
	}
	session, err := s.telnet()
	for i := 0; err == nil && i < len(sends); i++ {
		err = sends[i](session)
	}
	return err
}

func sendEscape(s *Session, _ engine.Option) error {
	escape := s.Keys()[FuncEscape]
	if escape == Off {
		return errors.New("there is no escape character")
	}
	if err := s.checkCanSend(); err != nil {
		return err
	}
	return asClosedError(s.conn.Post([]byte{byte(escape)}))
}

func sendGetStatus(s *Session, _ engine.Option) error {
	s.askedStatus.Store(true)
	err := s.conn.RequestStatus()
	if errors.Is(err, engine.ErrNotAgreed) {
		return errors.New("remote side does not support STATUS option")
	}
	return asClosedError(err)
}

// NamedOption is an option that has a name as well as a number.
type NamedOption struct {
	Entry
	Code engine.Option
}

// NamedOptions returns the options that have names. The aliases are telnet(1)'s.
func NamedOptions() (table []NamedOption) {
	aliases := map[engine.Option]string{
		engine.SGA: "suppress-go-ahead", engine.TerminalType: "terminal-type",
		engine.EndOfRecord: "end-of-record", engine.TimingMark: "tm", engine.OldEnviron: "environ",
	}
	for code := range engine.ComPort + 1 {
		table = append(table, NamedOption{Entry{OptionName(code), aliases[code], strconv.Itoa(int(code))}, code})
	}
	return table
}

// OptionName returns an option's name in lower case, or its number.
func OptionName(option engine.Option) string { return strings.ToLower(option.String()) }

func parseOption(word string) (engine.Option, error) {
	if number, err := strconv.Atoi(word); err == nil || errors.Is(err, strconv.ErrRange) {
		if number < 0 || number > 255 {
			return 0, fmt.Errorf("option %.32s is not between 0 and 255", word)
		}
		return engine.Option(number), nil
	}
	named, err := Find(NamedOptions(), "option", strings.NewReplacer(" ", "-", "_", "-").Replace(word))
	return named.Code, err
}
