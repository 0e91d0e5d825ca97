//go:build linux

package server_test

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

func TestLinemodeFollowsTheProgram(t *testing.T) {
	c := styles["LINEMODE"](t)
	c.awaitMessages("SB LINEMODE MODE EDIT|TRAPSIG", "SB LINEMODE SLC")
	wantText(t, c.run("echo $LINEMODE"), "real\r\n")
	for _, step := range [][]string{
		{"stty -echo", "WILL ECHO"},
		{"stty echo", "WONT ECHO"},
		{"stty -icanon", "SB LINEMODE MODE TRAPSIG"},
		{"stty -isig", "SB LINEMODE MODE 0"},
		{"stty icanon isig -echoctl", "SB LINEMODE MODE EDIT|TRAPSIG|LIT_ECHO"},
		{"stty intr ^X", "SB LINEMODE SLC IP VARIABLE|FLUSHIN|FLUSHOUT 24;"},
		{"stty susp undef", "SB LINEMODE SLC SUSP NOSUPPORT 0;"},
		{"stty sane 2>/dev/null", "SB LINEMODE MODE EDIT|TRAPSIG"}, // which turns EXTPROC off
		{"stty -echo", "WILL ECHO"},
	} {
		wantText(t, c.run(step[0]), "")
		c.awaitMessages(step[1])
	}
}

func TestEchoIsTakenOverBeforeAPasswordIsAskedFor(t *testing.T) {
	eachStyle(t, func(t *testing.T, c *caller) {
		c.run(":")
		c.send("stty -echo; printf 'word%s' :; read -r x; echo ${#x}; stty echo\r")
		c.until("word:")
		c.awaitMessages("WILL ECHO")
		wantText(t, c.run("sesame"), "6\r\n")
	})
}

func TestTheClientsKeysReachTheTerminal(t *testing.T) {
	c := styles["LINEMODE"](t)
	c.awaitMessages("SB LINEMODE SLC")
	chars := c.conn.SpecialChars()
	chars[engine.FuncEraseChar].Value, chars[engine.FuncEraseLine].Value = 'H'&0x1f, 'X'&0x1f
	chars[engine.FuncEOF] = engine.SpecialChar{}
	peertest.Check(t, c.conn.SetSpecialChars(chars))
	wantWords(t, c.run("stty -a"), "erase = ^H", "kill = ^X", "eof = ^D")
	if got := c.conn.SpecialChars(); got != chars {
		t.Errorf("the client's keys became %v", got)
	}
}

func TestTheServerDoesWhatTheClientDeclines(t *testing.T) {
	c := styles["LINEMODE"](t)
	if agreed, err := c.conn.NegotiateMode(t.Context(), 0); !agreed {
		t.Fatal(err)
	}
	wantText(t, c.run("junk\x15echo a bad\x17bé\x7f\x16\x03"), "a b\x03\r\n")
	c.request(engine.Remote, engine.Echo, true)
	wantText(t, c.run("echo ab\x7f"), "echo ab\b \b\r\na\r\n")
	c.send("\x13echo stopped\r\x11")
	c.until("stopped\r\n$ ")
	wantText(t, c.run("x=" + strings.Repeat("x", 9000) + "; echo ${#x}")[9000:], "xx; echo ${#x}\r\n9000\r\n")
}

func TestAClientCannotEditForAProgramThatReadsKeys(t *testing.T) {
	c := styles["LINEMODE"](t)
	c.run("stty -icanon")
	if agreed, err := c.conn.NegotiateMode(t.Context(), engine.ModeEdit|engine.ModeTrapSig); agreed || err != nil {
		t.Errorf("got %v, %v", agreed, err)
	}
}

func TestAClientMayEnterAndLeaveLinemode(t *testing.T) {
	c := shell(t, &server.Login{}, answering(engine.Linemode, true))
	c.awaitMessages("DO LINEMODE", "DONT LINEMODE")
	wantText(t, c.run(":"), ":\r\n")

	c.request(engine.Local, engine.Linemode, true)
	c.awaitMessages("DO LINEMODE", "WONT ECHO", "SB LINEMODE MODE EDIT|TRAPSIG")
	wantText(t, c.run(":"), "")

	c.request(engine.Local, engine.Linemode, false)
	c.awaitMessages("DONT LINEMODE", "WILL ECHO")
	wantText(t, c.run(":"), ":\r\n")
}

func TestKludgeLineModeFollowsTheProgram(t *testing.T) {
	c := styles["kludge"](t)
	c.awaitMessages("DO TIMING-MARK", "WONT ECHO", "WONT SGA")
	wantText(t, c.run("echo $LINEMODE; stty -icanon -echo"), "kludge\r\n")
	c.awaitMessages("WILL ECHO", "WILL SGA")
	c.run("stty icanon echo")
	c.awaitMessages("WONT ECHO", "WONT SGA")

	c.request(engine.Remote, engine.SGA, true)
	c.awaitMessages("WILL SGA", "WILL ECHO")
	wantText(t, c.run(":"), ":\r\n")
}

func TestKludgeLineModeOnlyForThoseWhoKnowIt(t *testing.T) {
	unaware := shell(t, &server.Login{LineMode: true}, answering(engine.TimingMark, false))
	wantText(t, unaware.run(":"), ":\r\n")

	c := shell(t, &server.Login{LineMode: true, NoKludge: true})
	wantText(t, c.run(":"), ":\r\n")
	if heard := c.unheard(); strings.Contains(heard, "TIMING-MARK") {
		t.Errorf("heard %s", heard)
	}
	c.request(engine.Remote, engine.SGA, false)
	c.request(engine.Remote, engine.Echo, false)
	c.awaitMessages("WONT SGA", "WONT ECHO")
	wantText(t, c.run("stty -icanon"), "")
	c.awaitMessages("WILL SGA")
}

func TestAnUnfinishedLineGoesToAProgramThatTurnsToKeys(t *testing.T) {
	c := styles["local echo"](t)
	c.send("stty -icanon; head -c 2; echo .\rab")
	c.until("ab.")
}

func TestALineThatTheClientForwardsUnfinishedIsPassedOn(t *testing.T) {
	c := styles["LINEMODE"](t)
	c.send("head -c 2; echo .\rab")
	c.until("ab.")
}
