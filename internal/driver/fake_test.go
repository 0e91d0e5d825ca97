package driver_test

import (
	"context"
	"fmt"
	"net"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/fault"
)

const (
	username = "oper"
	password = "pw-Vb83k"
	enable   = "en-Mq17d"
	timeout  = 6 * time.Second
)

// A fake is a switch that behaves well until a test replaces one of its parts.
// It runs in a synctest bubble, so its pauses cost no time. Each send is a packet.
type fake struct {
	platform                  string
	account                   driver.Options
	host, mode                string
	askName, askPassword      string
	config                    string
	pager, erasure            string
	paging, mayStopPaging     bool
	send                      func(packet string)
	echo, erase, endLine      func(line string)
	edit                      func(line string, key byte) (edited string, acted bool)
	login, escalate, showConf func()
	prompt                    func() string
	intercept                 func(line string) bool // reports whether it has dealt with the line

	keys                         chan byte
	readings                     int
	passwords, commands, applied []string
}

func interfaces(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "interface Ethernet%d\n description desk %d\n!\n", i, i)
	}
	return text.String()
}

func newFake(conn net.Conn) *fake {
	f := &fake{
		platform: "cisco_ios",
		account:  driver.Options{Username: username, Password: password, Enable: enable, Timeout: timeout, MaxOutput: 1 << 20, Cols: 500, Rows: 200},
		host:     "edge1", mode: ">",
		askName: "Username: ", askPassword: "Password: ",
		config: "version 15.0\n" + interfaces(30) + "end\n",
		pager:  " --More-- ", erasure: strings.Repeat("\b", 9) + strings.Repeat(" ", 9) + strings.Repeat("\b", 9),
		paging: true, mayStopPaging: true,
		keys: make(chan byte, 1<<16),
	}
	f.send = func(packet string) {
		if _, err := conn.Write([]byte(packet)); err != nil {
			hangUp()
		}
	}
	f.echo = func(line string) { f.say(line[len(line)-1:]) }
	f.erase, f.endLine = func(string) {}, func(string) { f.say("\n") }
	f.edit = func(line string, _ byte) (string, bool) { return line, false }
	f.login = f.askForAccount
	f.escalate = func() {
		if first := f.admits(enable); first || f.admits(enable) {
			f.mode = "#"
		}
	}
	f.showConf = func() { f.page("Building configuration...\n\n" + f.config + "\n") }
	f.prompt = func() string { return f.host + f.mode }
	f.intercept = func(string) bool { return false }
	return f
}

func hangUp() { runtime.Goexit() }

func (f *fake) say(text string) {
	if text != "" {
		f.send(strings.ReplaceAll(text, "\n", "\r\n"))
	}
}

// sayInPieces pauses after each piece.
func (f *fake) sayInPieces(pause time.Duration, pieces ...string) {
	for _, piece := range pieces {
		f.say(piece)
		time.Sleep(pause)
	}
}

func (f *fake) key() byte {
	key, open := <-f.keys
	if !open {
		hangUp()
	}
	return key
}

func (f *fake) read(echo func(string)) string {
	for line := ""; ; {
		switch key := f.key(); key {
		case '\r':
			f.endLine(line)
			return line
		case '\x03', '\x15':
			f.erase(line)
			line = ""
		default:
			var acted bool
			if line, acted = f.edit(line, key); !acted {
				line += string([]byte{key})
				echo(line)
			}
		}
	}
}

func (f *fake) ask(question string) string {
	f.say(question)
	return f.read(f.echo)
}

func (f *fake) admits(secret string) bool {
	f.say(f.askPassword)
	f.passwords = append(f.passwords, f.read(func(string) {}))
	return f.passwords[len(f.passwords)-1] == secret
}

func (f *fake) askForAccount() {
	for {
		if name := f.ask(f.askName); name != "" {
			if f.admits(password) && strings.HasPrefix(name, username) {
				return
			}
			f.say("% Authentication failed\n\n")
		}
	}
}

func (f *fake) page(text string) {
	lines := slices.Collect(strings.Lines(text))
	for ; f.paging && len(lines) > 23; lines = lines[23:] {
		f.say(strings.Join(lines[:23], "") + f.pager)
		key := f.key()
		if f.say(f.erasure); key == 'q' {
			return
		}
	}
	f.say(strings.Join(lines, ""))
}

func (f *fake) configuring() bool { return strings.HasPrefix(f.mode, "(") }

func (f *fake) refuse() { f.say("    ^\n% Invalid input detected at '^' marker.\n\n") }

func (f *fake) obey(line string) {
	switch first, rest, _ := strings.Cut(line, " "); {
	case line == "" || f.intercept(line):
	case f.configuring() && line == "end":
		f.mode = "#"
	case f.configuring() && line == "do show running-config":
		f.page(strings.Join(slices.Concat(f.applied, []string{"end\n"}), "\n"))
	case f.configuring() && slices.Contains([]string{"wrong", "show", "terminal"}, first):
		f.refuse()
	case f.configuring():
		if f.applied = append(f.applied, line); first == "interface" {
			f.mode = "(config-if)#"
		} else if first == "hostname" {
			f.host = rest
		}
	case line == "exit":
		hangUp()
	case line == "enable" && f.mode == ">":
		f.escalate()
	case line == "terminal length 0" && f.mayStopPaging:
		f.paging = false
	case line == "show version":
		f.say("Cisco IOS Software, Version 15.0\n")
	case line == "configure terminal" && f.mode == "#":
		f.mode = "(config)#"
	case f.mode == "#" && isShowConfig(f.platform, line):
		f.showConf()
	case line != "terminal width 511":
		f.refuse()
	}
}

func isShowConfig(name, line string) bool {
	definition, err := platform.Load(name)
	return err == nil && line == definition.Config.Command || line == "show running-config"
}

func (f *fake) serve(conn net.Conn) {
	defer conn.Close()
	go func() {
		defer close(f.keys)
		for key := []byte{0}; ; f.keys <- key[0] {
			if _, err := conn.Read(key); err != nil {
				return
			}
		}
	}()
	f.login()
	for {
		line := strings.TrimSpace(f.ask(f.prompt()))
		f.commands = append(f.commands, line)
		f.obey(line)
	}
}

// visit lets change adjust a fake, runs job on it, and checks what every job must hold to.
func visit(t *testing.T, change func(*fake), job func(context.Context, *fake, *driver.Device) error) (*fake, error) {
	t.Helper()
	ours, theirs := net.Pipe()
	f, ended := newFake(theirs), make(chan struct{})
	change(f)
	go func() {
		defer close(ended)
		f.serve(theirs)
	}()

	var transcript strings.Builder
	session := expect.New(ours, expect.Options{Enter: func() string { return "\r" }, Transcript: &transcript})
	d, err := driver.Open(t.Context(), session, f.options(t))
	if err == nil {
		if err = job(t.Context(), f, d); err == nil {
			d.Logout(t.Context())
		}
	}
	_ = session.Close()
	<-ended

	for _, secret := range []string{f.account.Password, f.account.Enable} {
		if seen := fmt.Sprint(f.commands, err, transcript.String()); secret != "" && strings.Contains(seen, secret) {
			t.Errorf("the secret %q was typed as a command, or shown:\n%s", secret, seen)
		}
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("commands %q\npasswords %q\n%s", f.commands, f.passwords, transcript.String())
		}
	})
	return f, err
}

func (f *fake) options(t *testing.T) driver.Options {
	name, options := f.platform, f.account
	if name == platform.Auto {
		name = platform.Generic
		_, builtIn, err := platform.ForDetection(nil)
		if err != nil {
			t.Fatal(err)
		}
		options.Candidates = slices.Concat(options.Candidates, builtIn)
	}
	definition, err := platform.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	options.Platform = &definition.Platform
	return options
}

// inBubbles runs test for each case, on a clock of its own.
func inBubbles[Case any](t *testing.T, cases map[string]Case, test func(*testing.T, Case)) {
	if _, err := platform.All(); err != nil { // outside any bubble, since the result is shared
		t.Fatal(err)
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) { synctest.Test(t, func(t *testing.T) { test(t, c) }) })
	}
}

func backUp(t *testing.T, change func(*fake)) (*fake, error) {
	t.Helper()
	return visit(t, change, func(ctx context.Context, f *fake, d *driver.Device) error {
		got, err := d.Config(ctx, driver.ConfigOptions{})
		if err == nil && got != f.config {
			t.Errorf("a wrong configuration was returned:\n got %q\nwant %q", got, f.config)
		}
		return err
	})
}

// mustBackUp checks that each device gives its configuration, to one password and one enable secret at most.
func mustBackUp(t *testing.T, cases map[string]func(*fake)) {
	inBubbles(t, cases, func(t *testing.T, change func(*fake)) {
		f, err := backUp(t, change)
		if err != nil {
			t.Error(err)
		}
		if tried := slices.DeleteFunc(slices.Clone(f.passwords), func(p string) bool { return p == password || p == enable }); len(tried) > 0 || len(f.applied) > 0 {
			t.Errorf("the device was given the passwords %q and the configuration %q", tried, f.applied)
		}
	})
}

type failure struct {
	kind   fault.Kind
	says   string
	change func(*fake)
}

func (want failure) check(t *testing.T, err error) {
	t.Helper()
	if fault.KindOf(err) != want.kind || err == nil || !strings.Contains(err.Error(), want.says) {
		t.Errorf("got %s: %v\nwant %s: … %s …", fault.KindOf(err), err, want.kind, want.says)
	}
}
