package scriptgen

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/internal/text/secret"
)

// watch takes a dialogue in which the device and the person speak in turn, the
// device first. A leading ~ marks keys that the client echoed.
func watch(peerClosed bool, turns ...string) (script string, secrets *secret.Set) {
	secrets = new(secret.Set)
	r := New(80, 24, secrets.Add, nil)
	for i, turn := range turns {
		switch keys, echoed := strings.CutPrefix(turn, "~"); {
		case i%2 == 0:
			r.Received([]byte(turn))
		case keys == "<IP>":
			r.Signalled(engine.IP)
		default:
			r.Typed([]byte(keys), echoed)
		}
	}
	script, _ = r.Finish(peerClosed).Script("x.lua", Connection{Address: "sw1:23"})
	return script, secrets
}

// brief returns a script's steps on one line, without what all have in common.
func brief(script string) string {
	steps := script[strings.LastIndex(script, "\n\n")+2:]
	return strings.NewReplacer("s:close()\n", "", "s:", "", "re [[", "", " *$]]", "", ", { secret = true }", "", "\n", " ").Replace(steps)
}

func TestScripts(t *testing.T) {
	for name, c := range map[string]struct {
		turns  []string
		want   string
		hidden []string
	}{
		"corrections": {
			[]string{"sw1#", "no\x15show éx\x7f\x7f bad\x17ip\r\x00", "show  ip\r\nup\r\nsw1#"},
			`expect(sw1#) sendline("show  ip") show(sw1#)`, nil},
		"completion": {
			[]string{"r1> ", "sh\t", "sh\r\nr1> show ", "v", "v", "?", "\r\n  version\r\nr1> show v", "\r", "\r\n1.0\r\nr1> "},
			`expect(r1>) sendline("show v") show(r1>)`, nil},
		"history": {
			[]string{"$ ", "\x1b[A", "uptime", "\r", "\r\n3 days\r\n$ "},
			`expect(\$) sendline("uptime") show(\$)`, nil},
		"completion at the margin": {
			[]string{"a#", "long\t", "$ng-line", "\r", "\r\na#"}, `expect(a#) sendline("long\t") show(a#)`, nil},
		"readline's backspace": {
			[]string{"$ ", "lx\x7fs\r", "lx\b\x1b[Ks\r\n$ "}, `expect(\$) sendline("ls") show(\$)`, nil},
		"input to a program": {
			[]string{"$ ", "cat\r", "cat\r\n", "hi\r", "hi\r\nhi\r\n"}, `expect(\$) sendline("cat") sendline("hi") show(hi.*\n]])`, nil},
		"a log message in mid-line": {
			[]string{"sw1#", "sh", "sh\r\n%LINK-3: up\r\n", "ow\r", "ow\r\nsw1#"},
			`expect(sw1#) sendline("show") show(sw1#)`, nil},
		"a secret at any prompt, starred, and used again": {
			[]string{"Code? ", "k3y-x\x7fz\r", "*****\r\nk3y-z>", "set k3y-z now\r", "set k3y-z now\r\nk3y-z>"},
			`expect(Code\?) sendline(password) expect(.*>) sendline("set " .. password .. " now") show(.*>)`, []string{"k3y-z"}},
		"a secret that later output happens to end with": {
			[]string{"Key> ", "cisco\r", "\r\nvendor: cisco\r\n#"},
			`expect(Key>) sendline(password) expect(#)`, []string{"cisco"}},
		"a password that the client echoed": {
			[]string{"login: ", "~bob\r\n", "Password: ", "~hunter2\r\n", "ok> "},
			`expect(login:) sendline("bob") expect(Password:) sendline(password) expect(ok>)`, []string{"hunter2"}},
		"a failed login": {
			[]string{"login: ", "bob\r", "bob\r\nPassword: ", "wrong\r", "\r\nLogin incorrect\r\n\r\nlogin: ", "bob\r", "bob\r\nPassword: ", "right\r", "\r\n$ "},
			`expect(login:) sendline("bob") expect(Password:) sendline(password) expect(\$)`, []string{"wrong", "right"}},
		"two logins": {
			[]string{"Password: ", "first\r", "\r\nPort 7\r\nPassword: ", "second\r", "\r\n>"},
			`expect(Password:) sendline(password) expect(Password:) sendline(secret2) expect(>)`, []string{"first", "second"}},
		"half a password": {
			[]string{"Password: ", "hunt"}, `expect(Password:)`, []string{"hunt"}},
		"all typed ahead": {
			[]string{"", "~bob\r\nhunter2\r\nls\r\n", "login: bob\r\nPassword: \r\n$ ls\r\na b\r\n$ "},
			`expect(login:) sendline("bob") expect(Password:) sendline(password) expect(\$) sendline("ls") show(\$)`, []string{"hunter2"}},
		"a paste": {
			[]string{"a#", "conf t\rend\r", "conf t\r\na(config)#end\r\na#"},
			`expect(a#) sendline("conf t") show(a\(config\)#) sendline("end") show(a#)`, nil},
		"a key without Enter": {
			[]string{"a#", "clear\r", "clear\r\nSure? [confirm]", "y", "y\r\na#", "x\r", "x\r\na#"},
			`expect(a#) sendline("clear") show(Sure\? \[confirm\]) send("y") show(a#) sendline("x") show(a#)`, nil},
		"a pager left early": {
			[]string{"a#", "x\r", "x\r\n1\r\n--More--(9%)", " ", "\r   \r2\r\n--More--(18%)", "q", "\r   \ra#"},
			`expect(a#) sendline("x") show("--More--") send(" ") show("--More--") send("q") show(a#)`, nil},
		"a prompt that counts": {
			[]string{"X450.1 # ", "a\r", "a\r\nX450.2 # "},
			`expect(X\d+\.\d+ #) sendline("a") show(X\d+\.\d+ #)`, nil},
		"a terminal's reply": {
			[]string{"\x1b[6n> ", "\x1b[24;80Ra\r", "a\r\n> "}, `expect(>) sendline("a") show(>)`, nil},
		"answers in lines": {
			[]string{"220 mail.example.com ready at 10:00\r\n", "~NOOP\r\n", "250 OK\r\n"},
			`expect(\d+ mail\.example\.com rea.*\n]]) sendline("NOOP") show(250 OK.*\n]])`, nil},
		"an interruption": {
			[]string{"$ ", "ping\r", "ping\r\n1\r\n", "<IP>", "$ "},
			`expect(\$) sendline("ping") sleep(N) control("ip") show(\$)`, nil},
	} {
		script, secrets := watch(false, c.turns...)
		got := strings.TrimSpace(lazyRegexp(`sleep\([\d.]+`)().ReplaceAllString(brief(script), "sleep(N"))
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
		for _, hidden := range c.hidden {
			if secrets.Mask(hidden) != secret.Mask || strings.Contains(script, hidden) {
				t.Errorf("%s: %q is not hidden", name, hidden)
			}
		}
	}
}

func TestOutputIsNotKept(t *testing.T) {
	r := New(80, 24, func(...string) {}, nil)
	r.Received([]byte("a#"))
	r.Typed([]byte("show\r"), false)
	for r.Received([]byte("show\r\n")); r.numAnalyzed == 0; {
		r.Received([]byte(strings.Repeat("a line of output\r\n", 1000)))
	}
	if len(r.lines) > 0 || r.steps[0].isSecret {
		t.Errorf("%d lines are kept, and the step is %+v", len(r.lines), r.steps[0])
	}
}

// Whatever either side says, the script must be Lua.
func FuzzScriptCompiles(f *testing.F) {
	f.Add("a]]\"\\#", "x\"]]\x00\xff\r", "x\"]]\r\n]=] [[", "\x03q")
	f.Add("Password: ", "abc\r", "\r\n--More--", " \x1b[A\r")
	f.Fuzz(func(t *testing.T, first, keys, second, moreKeys string) {
		script, _ := watch(len(first)%2 == 0, first, keys, second, moreKeys, first)
		if _, err := compiler.Compile("x.lua", []byte(script)); err != nil {
			t.Errorf("%v in\n%s", err, script)
		}
	})
}
