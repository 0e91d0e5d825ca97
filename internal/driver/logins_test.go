package driver_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

const (
	consolePassword = "cs-Lp52w"
	code            = "492039"
)

// A consoleServer stands in front of a fake, and notes the passwords that it gets.
type consoleServer struct {
	banner, askName string
	accepts         string        // the password
	delay           time.Duration // of its verdict
	refusal, opened string        // what it says
	deviceNeedsKey  bool
	asksNameOnce    bool

	got []string
}

func (c *consoleServer) before(f *fake) {
	if f.account.Console.Password = consolePassword; c.askName != "" {
		f.account.Console.Username = "port7"
	}
	f.login = func() {
		for ; ; f.say(c.refusal) {
			if f.say(c.banner); c.askName != "" && (!c.asksNameOnce || len(c.got) == 0) {
				for f.ask(c.askName) == "" {
					continue
				}
			}
			f.say("Password: ")
			c.got = append(c.got, f.read(func(string) {}))
			if time.Sleep(c.delay); c.got[len(c.got)-1] == c.accepts {
				break
			}
		}
		if f.say(c.opened); c.deviceNeedsKey {
			f.read(func(string) {})
		}
		f.askForAccount()
	}
}

func TestConsoleServers(t *testing.T) {
	inBubbles(t, map[string]consoleServer{
		"in other words":             {askName: "cs1 login: "},
		"in the same words":          {askName: "Username: ", opened: "Connected to port 7\n"},
		"in the same words, silent":  {askName: "Username: ", deviceNeedsKey: true, banner: "User Access Verification\n"},
		"slow to accept":             {askName: "Username: ", deviceNeedsKey: true, delay: 3 * time.Second},
		"a password alone":           {opened: "Password OK\n", deviceNeedsKey: true},
		"with a history of failures": {askName: "login: ", opened: "Login failed 2 times since\nConnected to port 7\n"},
	}, func(t *testing.T, c consoleServer) {
		c.accepts = consolePassword
		f, err := backUp(t, c.before)
		if err != nil || !slices.Equal(c.got, []string{consolePassword}) || !slices.Equal(f.passwords, []string{password, enable}) {
			t.Errorf("%v; the console server got %q, and the device %q", err, c.got, f.passwords)
		}
	})
}

func TestARefusingConsoleServerNeverGetsTheDevicesPassword(t *testing.T) {
	inBubbles(t, map[string]consoleServer{
		"in words":               {askName: "Username: ", refusal: "% Authentication failed\n"},
		"in words, slowly":       {askName: "Username: ", refusal: "Login incorrect\n", delay: 4 * time.Second},
		"in unknown words":       {askName: "Username: ", refusal: "Zugang verweigert\n"},
		"in silence":             {askName: "Username: "},
		"in silence, slowly":     {askName: "Username: ", delay: 4 * time.Second},
		"with its banner again":  {askName: "Username: ", banner: "Welcome\nUser Access Verification\n"},
		"for the password again": {askName: "login: ", asksNameOnce: true},
		"a password alone":       {},
	}, func(t *testing.T, c consoleServer) {
		c.accepts = "other"
		_, err := backUp(t, c.before)
		failure{kind: fault.Auth, says: "the console server"}.check(t, err)
		if !slices.Equal(c.got, []string{consolePassword}) || errors.Is(err, driver.ErrPasswordRefused) || errors.Is(err, driver.ErrBeforeLogin) {
			t.Errorf("it got %q; %v", c.got, err)
		}
	})
}

func TestADeviceNeverGetsTheConsoleServersPassword(t *testing.T) {
	inBubbles(t, map[string]failure{
		"the port has no login":    {fault.Timeout, "the console server's login prompt", console(1, "")},
		"it invites an Enter":      {fault.Timeout, "the console server's login prompt", before(func(f *fake) { f.ask("Press RETURN to get started.\n") })},
		"it asks for no user name": {fault.Auth, "may be the device", func(f *fake) { f.login = func() { f.admits(password) } }},
	}, func(t *testing.T, want failure) {
		f, err := backUp(t, func(f *fake) {
			want.change(f)
			f.account.Console = driver.Account{Username: "port7", Password: consolePassword}
		})
		if want.check(t, err); len(f.passwords) > 0 {
			t.Errorf("it got %q", f.passwords)
		}
	})
}

func TestFallbackAccounts(t *testing.T) {
	type attempt struct {
		accounts     string // NAME:PASSWORD, in order
		passwordOnly bool
		got          string
		current      int
	}
	inBubbles(t, map[string]attempt{
		"the first works":         {"oper:GOOD oper:pw-2", false, "GOOD", 0},
		"the third works":         {"oper:pw-1 old:pw-2 oper:GOOD", false, "pw-1 pw-2 GOOD", 2},
		"none works":              {"oper:pw-1 oper:pw-2", false, "pw-1 pw-2", -1},
		"one is listed twice":     {"oper:pw-1 oper:pw-1 oper:GOOD", false, "pw-1 GOOD", 2},
		"another name":            {"old:GOOD oper:GOOD", false, "GOOD GOOD", 1},
		"names are not asked for": {"oper:pw-1 old:pw-1 old:GOOD", true, "pw-1 GOOD", 2},
	}, func(t *testing.T, want attempt) {
		accounts := &driver.Accounts{Refused: new(driver.Refusals)}
		for account := range strings.FieldsSeq(strings.ReplaceAll(want.accounts, "GOOD", password)) {
			name, secret, _ := strings.Cut(account, ":")
			accounts.List = append(accounts.List, driver.Account{Username: name, Password: secret, Enable: enable})
		}
		f, err := backUp(t, func(f *fake) {
			f.account.Username, f.account.Password, f.account.Accounts = accounts.List[0].Username, accounts.List[0].Password, accounts
			if want.passwordOnly {
				f.login = func() {
					for !f.admits(password) {
						continue
					}
				}
			}
		})
		got := strings.NewReplacer(password, "GOOD", " "+enable, "").Replace(strings.Join(f.passwords, " "))
		if got != want.got || accounts.Current() != want.current || errors.Is(err, driver.ErrPasswordRefused) != (want.current < 0) || (err == nil) != (want.current >= 0) {
			t.Errorf("the device got %s, and the account is %d; %v", got, accounts.Current(), err)
		}
	})
}

func TestOneTimeCodes(t *testing.T) {
	type login struct {
		steps string // what the device asks for, after the name
		given string
		got   []string
		says  string
	}
	inBubbles(t, map[string]login{
		"after the password":  {"Password: |Verification code: ", code, []string{password, code, enable}, ""},
		"before the password": {"One-time password: |Password: ", code, []string{code, password, enable}, ""},
		"called a passcode":   {"Password: |Passcode or option (1-3): ", code, []string{password, code, enable}, ""},
		"asked again":         {"Password: |Verification code: |Verification code: ", code, []string{password, code}, "refused the one-time code"},
		"refused":             {"Password: |Verification code: |Login incorrect\nUsername: ", code, []string{password, code}, "after the one-time code"},
		"none given":          {"Password: |Verification code: ", "", []string{password}, "--otp-command"},
	}, func(t *testing.T, want login) {
		f, err := backUp(t, func(f *fake) {
			if want.given != "" {
				f.account.OneTimeCode = func(context.Context) (string, error) {
					time.Sleep(2 * timeout) // That is not the device's silence.
					return want.given, nil
				}
			}
			f.login = func() {
				f.ask(f.askName)
				for question := range strings.SplitSeq(want.steps, "|") {
					f.say(question)
					f.passwords = append(f.passwords, f.read(func(string) {}))
				}
				time.Sleep(3 * time.Second)
			}
		})
		if !slices.Equal(f.passwords, want.got) || (err == nil) != (want.says == "") || !strings.Contains(fmt.Sprint(err), want.says) ||
			errors.Is(err, driver.ErrPasswordRefused) || len(f.commands) > 0 && f.commands[0] == "" {
			t.Errorf("the device got %q and %q; %v", f.passwords, f.commands, err)
		}
	})
}
