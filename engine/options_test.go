package engine_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
)

func xterm() engine.Terminal {
	return engine.Terminal{
		Type: "xterm", Cols: 255, Rows: 24, Display: "desk:0",
		Speed:   engine.Speed{Transmit: 9600, Receive: 38400},
		Environ: []engine.Variable{{Name: "USER", Value: "ada"}, {Name: "ODD", Value: "\x00\x01\x02\x03\xff"}},
	}
}

// exchange is what an end answers to some input.
type exchange struct{ name, input, want string }

const odd = `USERVAR "ODD" VALUE "\x00\x01\x02\x03\xff"`

var clientExchanges = []exchange{
	{"the server may echo", will(engine.Echo) + will(engine.SGA), "DO ECHO, DO SGA"},
	{"a client never echoes", do(engine.Echo), "WONT ECHO"},
	{"BINARY and EOR", do(engine.Binary) + will(engine.Binary) + do(engine.EndOfRecord), "WILL BINARY, DO BINARY, WILL EOR"},
	{"unknown options", do(99) + will(140) + sb(99, "\x01"), "WONT 99, DONT 140"},
	{"the present state is not acknowledged", will(engine.Echo) + will(engine.Echo) + dont(engine.SGA) + wont(99), "DO ECHO"},
	{"turning off", will(engine.Echo) + wont(engine.Echo) + wont(engine.Echo), "DO ECHO, DONT ECHO"},
	{"work that was not asked for", do(engine.Linemode) + do(engine.FlowControl), "WONT LINEMODE, WONT LFLOW"},
	{"a server has no terminal", will(engine.TerminalType) + will(engine.NAWS), "DONT TTYPE, DONT NAWS"},
	{"TTYPE", do(engine.TerminalType) + sb(engine.TerminalType, "\x01"), `WILL TTYPE, SB TTYPE IS "xterm"`},
	{"SEND before agreement", sb(engine.TerminalType, "\x01") + sb(engine.NewEnviron, "\x01"), ""},
	{"NAWS", do(engine.NAWS), "WILL NAWS, SB NAWS 255 24"},
	{"TSPEED", do(engine.TerminalSpeed) + sb(engine.TerminalSpeed, "\x01"), `WILL TSPEED, SB TSPEED IS "9600,38400"`},
	{"XDISPLOC", do(engine.XDisplay) + sb(engine.XDisplay, "\x01"), `WILL XDISPLOC, SB XDISPLOC IS "desk:0"`},
	{"every variable", do(engine.NewEnviron) + sb(engine.NewEnviron, "\x01"), `WILL NEW-ENVIRON, SB NEW-ENVIRON IS VAR "USER" VALUE "ada" ` + odd},
	{"one kind of variable", do(engine.NewEnviron) + sb(engine.NewEnviron, "\x01\x03"), "WILL NEW-ENVIRON, SB NEW-ENVIRON IS " + odd},
	{"a variable that is not exported", do(engine.NewEnviron) + sb(engine.NewEnviron, "\x01\x03PATH"), `WILL NEW-ENVIRON, SB NEW-ENVIRON IS USERVAR "PATH"`},
	{"both ENVIRONs", do(engine.NewEnviron) + do(engine.OldEnviron), "WILL NEW-ENVIRON, WONT OLD-ENVIRON"},
	{"both ENVIRONs, the old first", do(engine.OldEnviron) + do(engine.NewEnviron), "WILL OLD-ENVIRON, WILL NEW-ENVIRON, WONT OLD-ENVIRON"},
	{"each TIMING-MARK is answered", do(engine.TimingMark) + do(engine.TimingMark) + will(engine.TimingMark), "WILL TIMING-MARK, WILL TIMING-MARK"},
	{"STATUS", will(engine.Echo) + do(engine.Status) + sb(engine.Status, "\x01"), "DO ECHO, WILL STATUS, SB STATUS IS DO ECHO, WILL STATUS"},
}

var serverExchanges = []exchange{
	{"a server echoes", do(engine.Echo) + will(engine.Echo), "WILL ECHO, DONT ECHO"},
	{"LOGOUT", do(engine.Logout), "WILL LOGOUT"},
	{"what is offered is asked for", will(engine.TerminalType) + will(engine.NAWS), "DO TTYPE, SB TTYPE SEND, DO NAWS"},
	{"a server tells nothing", do(engine.TerminalType) + do(engine.NewEnviron), "WONT TTYPE, WONT NEW-ENVIRON"},
	{"MODE is acknowledged once", will(engine.Linemode) + sb(engine.Linemode, "\x01\x03") + sb(engine.Linemode, "\x01\x03"), "DO LINEMODE, SB LINEMODE MODE EDIT|TRAPSIG|ACK"},
	{"SLC is taken", will(engine.Linemode) + sb(engine.Linemode, "\x03\x0a\x02\x08"), "DO LINEMODE, SB LINEMODE SLC EC VARIABLE|ACK 8;"},
	{"SLC that cannot change", will(engine.Linemode) + sb(engine.Linemode, "\x03\x03\x02\x18"), "DO LINEMODE, SB LINEMODE SLC IP CANTCHANGE 3;"},
	{"SLC by default", will(engine.Linemode) + sb(engine.Linemode, "\x03\x0a\x03\x00"), "DO LINEMODE, SB LINEMODE SLC EC VARIABLE 127;"},
	{"SLC out of range, again and again", will(engine.Linemode) + sb(engine.Linemode, "\x03"+strings.Repeat("\xc8\x02\x01", 9000)), "DO LINEMODE, SB LINEMODE SLC 200 NOSUPPORT 0;"},
}

func serverChars() (chars engine.SpecialChars) {
	chars[engine.FuncInterrupt] = engine.SpecialChar{Level: engine.LevelCantChange, Value: 3}
	chars[engine.FuncEraseChar] = engine.SpecialChar{Level: engine.LevelVariable, Value: 127}
	return chars
}

func TestWhatAClientAnswers(t *testing.T) {
	for _, c := range clientExchanges {
		wantEqual(t, c.name, describe(play(engine.Client, engine.Config{Terminal: xterm()}, nil, c.input).sent), c.want)
	}
}

func TestWhatAServerAnswers(t *testing.T) {
	for _, c := range serverExchanges {
		wantEqual(t, c.name, describe(play(engine.Server, engine.Config{SpecialChars: serverChars()}, nil, c.input).sent), c.want)
	}
}

func TestAClientRefusesToTellWhatItDoesNotKnow(t *testing.T) {
	input := do(engine.TerminalType) + do(engine.NAWS) + do(engine.TerminalSpeed) + do(engine.XDisplay)
	wantEqual(t, "sent", describe(play(engine.Client, engine.Config{}, nil, input).sent), "WONT TTYPE, WONT NAWS, WONT TSPEED, WONT XDISPLOC")
}

func TestTheOldEnvironIsUnderstoodEitherWayRound(t *testing.T) {
	for _, told := range []string{"\x00\x00USER\x01ada", "\x00\x01USER\x00ada"} {
		got := play(engine.Server, engine.Config{}, nil, will(engine.OldEnviron)+sb(engine.OldEnviron, told)).conn.Terminal().Environ
		wantEqual(t, fmt.Sprintf("%q", told), fmt.Sprint(got), "[{USER ada}]")
	}
	for asked, want := range map[string]string{"\x01\x00USER": "\x00\x00USER\x01ada", "\x01\x01USER": "\x00\x01USER\x00ada"} {
		got := play(engine.Client, engine.Config{Terminal: xterm()}, nil, do(engine.OldEnviron)+sb(engine.OldEnviron, asked)).sent
		wantEqual(t, fmt.Sprintf("%q", asked), got, will(engine.OldEnviron)+sb(engine.OldEnviron, want))
	}
}

func TestAServerKeepsLittleOfWhatItIsTold(t *testing.T) {
	environ := "\x00\x03BIG\x01" + strings.Repeat("x", 5000)
	for i := range 1000 {
		environ += fmt.Sprintf("\x03V%d\x01x", i)
	}
	got := play(engine.Server, engine.Config{}, nil, will(engine.NewEnviron)+sb(engine.NewEnviron, environ)+
		will(engine.TerminalType)+sb(engine.TerminalType, "\x00"+strings.Repeat("x", 300))).conn.Terminal()
	wantEqual(t, "type", got.Type, "")
	wantEqual(t, "variables", len(got.Environ), 128)
	wantEqual(t, "the first", got.Environ[0].Name, "V0")
}

func TestAServerLearnsTheTerminalAndItsChanges(t *testing.T) {
	want := xterm()
	client, server := pair(t, engine.Config{Terminal: want}, engine.Config{})
	for _, option := range []engine.Option{engine.TerminalType, engine.NAWS, engine.TerminalSpeed, engine.XDisplay, engine.NewEnviron, engine.OldEnviron} {
		peertest.Check(t, server.Request(engine.Remote, option, true))
	}
	peertest.Check(t, server.AwaitTerminal(soon(t)))
	if got := server.Terminal(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}

	want.Cols, want.Rows, want.Environ = 65535, 50, []engine.Variable{{Name: "USER", Value: "bob"}}
	peertest.Check(t, errors.Join(client.SetWindowSize(100000, 50), client.SetEnviron(want.Environ)))
	roundTrip(t, client)
	if got := server.Terminal(); !reflect.DeepEqual(got, want) {
		t.Errorf("after the changes got %+v, want %+v", got, want)
	}
}

func TestNothingIsSentForAnOptionThatIsOff(t *testing.T) {
	got := play(engine.Client, engine.Config{Terminal: xterm()}, func(c *engine.Conn) {
		for _, err := range []error{c.Subnegotiate(engine.NAWS, []byte("abcd")), c.RequestStatus(), c.SetMode(engine.ModeEdit), c.SetFlow(engine.Flow{})} {
			wantEqual(t, fmt.Sprint(err), errors.Is(err, engine.ErrNotAgreed), true)
		}
		peertest.Check(t, errors.Join(c.SetWindowSize(1, 1), c.SetEnviron(nil)))
	}, "")
	wantEqual(t, "sent", got.sent, "")
}

func TestFlowControl(t *testing.T) {
	client, server := pair(t, engine.Config{}, engine.Config{})
	agree(t, client, engine.Local, engine.FlowControl)
	wantEqual(t, "at first", client.Flow(), engine.Flow{On: true})
	roundTrip(t, client)
	peertest.Check(t, server.SetFlow(engine.Flow{RestartAny: true}))
	roundTrip(t, server)
	wantEqual(t, "later", client.Flow(), engine.Flow{RestartAny: true})
}

func TestLinemode(t *testing.T) {
	var own engine.SpecialChars
	own[engine.FuncEraseChar] = engine.SpecialChar{Level: engine.LevelVariable, Value: 8}
	own[engine.FuncInterrupt] = engine.SpecialChar{Level: engine.LevelVariable, Value: 24}
	client, server := pair(t, engine.Config{SpecialChars: own}, engine.Config{
		SpecialChars:  serverChars(),
		OnModeRequest: func(_ *engine.Conn, asked engine.Mode) engine.Mode { return asked &^ engine.ModeSoftTab },
	})
	agree(t, client, engine.Local, engine.Linemode)
	roundTrip(t, client)
	roundTrip(t, client)
	wantEqual(t, "both tables", client.SpecialChars(), server.SpecialChars())
	wantEqual(t, "erase", server.SpecialChars()[engine.FuncEraseChar].Value, 8)
	wantEqual(t, "interrupt", client.SpecialChars()[engine.FuncInterrupt].Value, 3)

	for _, c := range []struct {
		asker         *engine.Conn
		asked, agreed engine.Mode
	}{
		{server, engine.ModeEdit | engine.ModeTrapSig, engine.ModeEdit | engine.ModeTrapSig},
		{client, engine.ModeTrapSig, engine.ModeTrapSig},
		{client, engine.ModeEdit | engine.ModeSoftTab, engine.ModeEdit},
	} {
		agreed, err := c.asker.NegotiateMode(soon(t), c.asked)
		peertest.Check(t, err)
		roundTrip(t, client)
		wantEqual(t, "agreed", agreed, c.asked == c.agreed)
		wantEqual(t, "modes", [2]engine.Mode{client.Mode(), server.Mode()}, [2]engine.Mode{c.agreed, c.agreed})
	}

	for _, chars := range []string{"\t?\xff", ""} {
		peertest.Check(t, server.SetForwardChars([]byte(chars)))
		roundTrip(t, server)
		wantEqual(t, "forwarding characters", string(client.ForwardChars()), chars)
	}
}

func TestARejectedMessageEndsOnlyAPluggedInOption(t *testing.T) {
	long := strings.Repeat("x", engine.MaxSubnegotiation+1)
	got := play(engine.Server, engine.Config{}, nil, will(engine.TerminalType)+sb(engine.TerminalType, "\x00"+long)+"after")
	wantEqual(t, "built in", fmt.Sprint(got.data, got.err), "after<nil>")

	plugged := engine.Handler{Option: engine.Authentication, Accept: func(*engine.Conn, engine.Side) bool { return true }}
	got = play(engine.Server, engine.Config{Handlers: []engine.Handler{plugged}}, nil, will(engine.Authentication)+sb(engine.Authentication, long)+"after")
	if got.data != "" || got.err == nil || !strings.Contains(got.err.Error(), "AUTHENTICATION") {
		t.Errorf("plugged in: got %q, %v", got.data, got.err)
	}
}

// FuzzSubnegotiation gives any payload of each built-in option to both ends.
func FuzzSubnegotiation(f *testing.F) {
	for _, c := range append(clientExchanges, serverExchanges...) {
		for _, event := range decode(c.input + play(engine.Client, engine.Config{Terminal: xterm()}, nil, c.input).sent) {
			if event.Kind == engine.SubnegotiationEvent && len(event.Data) < 100 {
				f.Add(byte(event.Option), string(event.Data))
			}
		}
	}
	f.Add(byte(engine.FlowControl), "\x02")
	f.Add(byte(engine.Linemode), "\xfd\x02\x00\x40")
	f.Add(byte(engine.OldEnviron), "\x00\x03A\x00b\x01C")
	f.Fuzz(func(t *testing.T, code byte, payload string) {
		option := engine.Option(code)
		config := engine.Config{Terminal: xterm(), SpecialChars: serverChars(), Handlers: []engine.Handler{
			{Option: engine.Linemode, Accept: func(*engine.Conn, engine.Side) bool { return true }},
			{Option: engine.FlowControl, Accept: func(*engine.Conn, engine.Side) bool { return true }},
		}}
		for _, newConn := range []role{engine.Client, engine.Server} {
			got := play(newConn, config, nil, do(option)+will(option)+sb(option, payload)+"data")
			if option != 255 && (got.data != "data" || got.err != nil) {
				t.Fatalf("read %q, %v", got.data, got.err)
			}
			if limit := 1024 + 2*len(payload); len(got.sent) > limit {
				t.Fatalf("%d bytes were answered with %d", len(payload), len(got.sent))
			}
			for _, event := range decode(got.sent) {
				if event.Kind == engine.DataEvent || event.Kind == engine.RejectedEvent {
					t.Fatalf("the answer is malformed: %s", describe(got.sent))
				}
			}
		}
	})
}

func TestAClientWithNoSpecialCharsTakesTheServers(t *testing.T) {
	client, _ := pair(t, engine.Config{}, engine.Config{SpecialChars: serverChars()})
	agree(t, client, engine.Local, engine.Linemode)
	roundTrip(t, client)
	wantEqual(t, "table", client.SpecialChars(), serverChars())
}

func TestStatusIncludesSettings(t *testing.T) {
	got := describe(play(engine.Server, engine.Config{}, nil, will(engine.FlowControl)+do(engine.Status)+sb(engine.Status, "\x01")).sent)
	wantEqual(t, "sent", got, "DO LFLOW, WILL STATUS, SB STATUS IS WILL STATUS, DO LFLOW, SB LFLOW ON, SB LFLOW RESTART-XON")
}

func TestTraceShowsEachQuestionBeforeItsAnswer(t *testing.T) {
	var lines []string
	trace := func(direction engine.Direction, event engine.Event) {
		lines = append(lines, fmt.Sprint(direction, " ", event))
	}
	play(engine.Client, engine.Config{Trace: trace}, nil, will(engine.Echo)+"data"+command(engine.GA))
	wantEqual(t, "trace", strings.Join(lines, ", "), "RCVD WILL ECHO, SENT DO ECHO, RCVD IAC GA")
}

func TestAClientStillAnswersWhenAValueIsTooLong(t *testing.T) {
	terminal := engine.Terminal{Type: strings.Repeat("x", 100_000), Environ: []engine.Variable{
		{Name: "DOUBLED", Value: strings.Repeat("\x01", engine.MaxSubnegotiation/2)}, {Name: "USER", Value: "ada"},
	}}
	got := play(engine.Client, engine.Config{Terminal: terminal}, nil,
		do(engine.NewEnviron)+sb(engine.NewEnviron, "\x01")+do(engine.TerminalType)+sb(engine.TerminalType, "\x01"))
	wantEqual(t, "sent", describe(got.sent), `WILL NEW-ENVIRON, SB NEW-ENVIRON IS VAR "USER" VALUE "ada", WILL TTYPE, SB TTYPE IS "`+terminal.Type[:256]+`"`)
}
