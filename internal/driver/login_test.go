package driver_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

func asking(name, password string) func(*fake) {
	return func(f *fake) { f.askName, f.askPassword = name, password }
}

func before(step func(*fake)) func(*fake) {
	return func(f *fake) { f.login = func() { step(f); f.askForAccount() } }
}

func after(step func(*fake)) func(*fake) {
	return func(f *fake) { f.login = func() { f.askForAccount(); step(f) } }
}

func console(enters int, mode string) func(*fake) {
	return func(f *fake) {
		f.login = func() {
			for f.mode = mode; enters > 0; {
				if f.key() == '\r' {
					enters--
				}
			}
			if f.say("\n"); mode == "" {
				f.mode = ">"
				f.askForAccount()
			}
		}
	}
}

func TestLogins(t *testing.T) {
	const pause = 300 * time.Millisecond
	mustBackUp(t, map[string]func(*fake){
		"plain":           func(*fake) {},
		"unix":            asking("edge1 login: ", "password: "),
		"terse":           asking("User:", "Password:"),
		"two words":       asking("User Name:", "PassWord:"),
		"arrows":          asking(">>User name:", ">>User password:"),
		"polite":          asking("Please Enter Login Name: ", "Please Enter Password: "),
		"reworded by AAA": asking("Enter your corporate account name: ", "Enter PASSCODE for the token: "),
		"after a CR":      asking("\rUsername: ", "\rPassword: "),
		"in colour":       asking("\x1b[1;24r\x1b[24;1HUsername: \x1b[?25h", "\x1b[1mPassword: \x1b[0m"),
		"password only":   func(f *fake) { f.login = func() { f.admits(password) } },
		"no login":        func(f *fake) { f.login = func() {} },
		"privileged":      after(func(f *fake) { f.mode = "#" }),
		"free enable":     func(f *fake) { f.escalate = func() { f.mode = "#" } },
		"free enable and no secret": func(f *fake) {
			f.account.Enable, f.escalate = "", func() { f.mode = "#" }
		},
		"enable asks for the name again": func(f *fake) {
			f.escalate = func() {
				if f.ask(f.askName) == username && f.admits(enable) {
					f.mode = "#"
				}
			}
		},
		"password echoed": func(f *fake) {
			f.login = func() { f.ask(f.askName); f.ask(f.askPassword) }
		},
		"password echoed as stars": func(f *fake) {
			f.login = func() { f.ask(f.askName); f.say(f.askPassword); f.read(func(string) { f.say("*") }) }
		},
		"slow to ask for the password": func(f *fake) {
			f.login = func() { f.ask(f.askName); time.Sleep(5 * time.Second); f.admits(password) }
		},
		"slow to start": before(func(*fake) { time.Sleep(4 * time.Second) }),
		"slow at every step": func(f *fake) {
			f.login = func() {
				for name := ""; name == ""; name = f.read(f.echo) {
					time.Sleep(2500 * time.Millisecond)
					f.say(f.askName)
					time.Sleep(time.Second)
				}
				f.admits(password)
			}
		},
		"slow after a banner":     before(func(f *fake) { f.sayInPieces(3*time.Second, "Private system\n") }),
		"slow to check":           after(func(*fake) { time.Sleep(5 * time.Second) }),
		"slow after a welcome":    after(func(f *fake) { f.sayInPieces(4*time.Second, "Linux edge1 4.19\n") }),
		"any key":                 before(func(f *fake) { f.say("Press any key to continue"); f.key(); f.say("\n") }),
		"return":                  before(func(f *fake) { f.ask("edge1 con0 is now available\n\nPress RETURN to get started.\n\n") }),
		"any key after the login": after(func(f *fake) { f.say("Press any key to continue\n"); f.key() }),
		"unknown words for Enter": before(func(f *fake) { f.ask("Strike the big key when ready") }),
		"history": after(func(f *fake) {
			f.sayInPieces(pause, "Last login:", " Monday\nFailed logins:", " 3\nLast failed login:", " Sunday\n")
		}),
		"a warning about failures": after(func(f *fake) { f.sayInPieces(pause, "Login failed 2 times since your last visit\n") }),
		"banner names the prompts": before(func(f *fake) {
			f.sayInPieces(pause, "Ask the NOC for your password:", " ext. 4\nForgot your username?", " Same.\n")
		}),
		"banner shows a password":  before(func(f *fake) { f.sayInPieces(pause, "Guests use\nPassword:", " guest\n\n") }),
		"banner shows a name":      before(func(f *fake) { f.sayInPieces(pause, "Guests use\nUsername:", " guest\n\n") }),
		"welcome shows a password": after(func(f *fake) { f.sayInPieces(pause, "The lab's\nPassword:", " is on the wall\n") }),
		"banner like a prompt":     before(func(f *fake) { f.sayInPieces(pause, "NOC>", " call us\nRack#", "7\n") }),
		"welcome like a prompt":    after(func(f *fake) { f.sayInPieces(pause, "Rack#", "7\nmail>", " none\n") }),
		"welcome is paged":         after(func(f *fake) { f.page(strings.Repeat("Terms of use\n", 60)) }),
		"log line at the name": func(f *fake) {
			f.askName += "\n*Mar  1 00:00:09.123: %SYS-5-RESTART: System restarted\n"
		},
		"setup dialog": func(f *fake) {
			f.login = func() {
				for f.ask("Would you like to enter the initial configuration dialog? [yes/no]: ") != "no" {
					f.say("% Please answer 'yes' or 'no'.\n")
				}
				f.ask("\nPress RETURN to get started!\n\n")
			}
		},
		"cursor query": after(func(f *fake) {
			for f.say("\x1b[9999B\x1b[6n"); f.key() != 'R'; {
				continue
			}
		}),
		"console, logged out":        console(1, ""),
		"console, four Enters":       console(4, ""),
		"console, left logged in":    console(1, ">"),
		"console, left enabled":      console(2, "#"),
		"console, left configuring":  console(1, "(config-if)#"),
		"console, left at a pager":   func(f *fake) { f.login = func() { f.key(); f.mode = "#"; f.page(interfaces(20)) } },
		"detected":                   func(f *fake) { f.platform = "auto" },
		"detected, privileged":       func(f *fake) { after(func(f *fake) { f.mode = "#" })(f); f.platform = "auto" },
		"detected, left configuring": func(f *fake) { console(1, "(config)#")(f); f.platform = "auto" },
		"console server greets first": func(f *fake) {
			console(2, "")(f)
			wake := f.login
			f.login = func() { f.say("Port 7 connected\n"); wake() }
		},
	})
}

func TestRefusedLogins(t *testing.T) {
	wrong := func(refuse func(*fake)) func(*fake) {
		return func(f *fake) {
			f.login = func() {
				for {
					f.ask(f.askName)
					f.admits("other")
					refuse(f)
				}
			}
		}
	}
	inBubbles(t, map[string]failure{
		"in words":            {fault.Auth, "Authentication failed", func(f *fake) { f.account.Password = "pw-stale" }},
		"in silence":          {fault.Auth, "asked again", wrong(func(*fake) {})},
		"after a delay":       {fault.Auth, "Login incorrect", wrong(func(f *fake) { time.Sleep(4 * time.Second); f.say("Login incorrect\n") })},
		"in unknown words":    {fault.Auth, "refused", wrong(func(f *fake) { f.say("Zugang verweigert\n") })},
		"by hanging up":       {fault.Auth, "hung up", wrong(func(*fake) { hangUp() })},
		"and then hanging up": {fault.Auth, "Bad passwords", wrong(func(f *fake) { f.say("% Bad passwords\n"); hangUp() })},
		"and then nothing":    {fault.Auth, "Access denied", wrong(func(f *fake) { f.say("Access denied\n"); f.key() })},
		"password only": {fault.Auth, "asked again", func(f *fake) {
			f.login = func() {
				for !f.admits("other") {
					continue
				}
			}
		}},
		"no password given": {fault.Auth, "TELTOOL_PASSWORD", func(f *fake) { f.account.Password = "" }},
		"no name given":     {fault.Auth, "--user", func(f *fake) { f.account.Username = "" }},
		"expired":           {fault.Auth, "change of password", after(func(f *fake) { f.ask("Your password has expired.\nNew password: ") })},
		"wrong enable":      {fault.Auth, "enable secret", func(f *fake) { f.account.Enable = "en-stale" }},
		"no enable given":   {fault.Auth, "TELTOOL_ENABLE", func(f *fake) { f.account.Enable = "" }},
		"enable not set":    {fault.Auth, "No password set", func(f *fake) { f.escalate = func() { f.say("% No password set\n") } }},
		"a question":        {fault.Question, "Erase the flash", after(func(f *fake) { f.ask("Erase the flash? (y/n) ") })},
		"never a word":      {fault.Timeout, "nothing was received", func(f *fake) { f.login = func() { time.Sleep(time.Minute) } }},
		"all lines busy":    {fault.Closed, "lines are busy", before(func(f *fake) { f.say("All lines are busy\n"); hangUp() })},
	}, func(t *testing.T, want failure) {
		f, err := backUp(t, want.change)
		want.check(t, err)
		sent := map[string]bool{}
		for _, tried := range f.passwords {
			if sent[tried] || tried == "" {
				t.Errorf("the device counted the attempts %q", f.passwords)
			}
			sent[tried] = true
		}
		if mayRetry := errors.Is(err, driver.ErrBeforeLogin); mayRetry != (want.kind == fault.Closed) {
			t.Errorf("may be retried: %v", mayRetry)
		}
	})
}

func TestTheGoodPathTakesNoTime(t *testing.T) {
	inBubbles(t, map[string]string{"named": "cisco_ios", "detected": "auto"}, func(t *testing.T, platform string) {
		start := time.Now()
		_, err := visit(t, func(f *fake) { f.platform, f.mayStopPaging = platform, false }, func(ctx context.Context, _ *fake, d *driver.Device) error {
			_, backup := d.Config(ctx, driver.ConfigOptions{})
			_, push := d.Configure(ctx, []string{"hostname core1", "interface Ethernet1", "shutdown"}, driver.ChangeOptions{})
			return errors.Join(backup, push)
		})
		if waited := time.Since(start); err != nil || waited != 0 {
			t.Errorf("waited %v on the bubble's clock; %v", waited, err)
		}
	})
}
