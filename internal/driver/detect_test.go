package driver_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/driver/platform"
)

// A stranger is a device under detection.
type stranger struct {
	prompt, banner string
	replies        map[string]string
	refusal        string // of any other command, if not that of IOS
	own            []*driver.Candidate

	want, warning string
	commands      []string // all that it may be sent, if set
}

func (s stranger) play(f *fake) {
	f.platform, f.account.Enable, f.account.SkipSetup, f.account.Candidates = platform.Auto, "", true, s.own
	f.prompt = func() string { return s.prompt }
	f.login = func() { f.askForAccount(); f.say(s.banner) }
	f.intercept = func(line string) bool {
		switch reply, known := s.replies[line]; {
		case line == "exit":
			return false
		case known:
			f.say(reply)
		case s.refusal != "":
			f.say(s.refusal)
		default:
			f.refuse()
		}
		return true
	}
}

func ownPlatform(name string, detect driver.Detect, answers ...driver.LoginAnswer) *driver.Candidate {
	prompt := pattern.Lazy(`^(?P<name>\w+)[>#]$`)
	return &driver.Candidate{Name: name, Tier: driver.Own, Prompt: prompt, Detect: detect, Answers: answers, Load: func() (*driver.Platform, error) {
		p := &driver.Platform{Name: name}
		p.Prompt = prompt
		return p, nil
	}}
}

func TestDetection(t *testing.T) {
	version := func(text string) map[string]string { return map[string]string{"show version": text} }
	ios, once := version("Cisco IOS Software, Version 15.0\n"), []string{"show version"}
	linux := map[string]string{"uname -s": "Linux\n"}
	likeIOS := driver.Detect{Command: "show version", Answer: pattern.Literal("IOS")}
	inBubbles(t, map[string]stranger{
		"a sign in the name":    {prompt: "sw#1>", replies: ios, want: "cisco_ios", commands: once},
		"a name in brackets":    {prompt: "(sw1) >", replies: ios, want: "cisco_ios"},
		"a doubled sign":        {prompt: "Board>>", want: "generic"},
		"named after a rival":   {prompt: "r1>", replies: version("Cisco IOS Software\nto-Arista uptime is 1 day\n"), want: "cisco_ios", commands: once},
		"a misleading banner":   {prompt: "r1>", banner: "Property of D-Link\n", replies: ios, want: "cisco_ios"},
		"only a banner":         {prompt: "r1>", banner: "Hello, this is FRRouting\n", want: "frr"},
		"unknown":               {prompt: "r1#", want: "generic"},
		"a shell":               {prompt: "box# ", replies: linux, refusal: "sh: show: nicht gefunden\n", want: "linux", commands: []string{"show version", "uname -s"}},
		"a shell that has show": {prompt: "root@sonic:~# ", replies: linux, refusal: "SONiC\n", want: "linux"},
		"FreeBSD is not Junos":  {prompt: "root@fw1:~ # ", refusal: "show: Command not found.\n", want: "generic"},
		"a user's file wins":    {prompt: "r1>", replies: ios, own: []*driver.Candidate{ownPlatform("mine", likeIOS)}, want: "mine"},
		"a tie": {
			prompt: "r1>", replies: ios, own: []*driver.Candidate{ownPlatform("a", likeIOS), ownPlatform("b", likeIOS)},
			want: "generic", warning: "a tie between a and b",
		},
	}, func(t *testing.T, s stranger) {
		var warnings string
		f, err := visit(t, func(f *fake) {
			s.play(f)
			f.account.Warn = func(text string) { warnings += text }
		}, func(_ context.Context, _ *fake, d *driver.Device) error {
			if got := d.Platform().Name; got != s.want {
				t.Errorf("it was taken for %s", got)
			}
			return nil
		})
		if err != nil || !strings.Contains(warnings, s.warning) || s.warning == "" && warnings != "" {
			t.Errorf("got %v, and the warnings %q", err, warnings)
		}
		typed := slices.DeleteFunc(f.commands, func(command string) bool { return command == "" || command == "exit" })
		if len(typed) > 4 || s.commands != nil && !slices.Equal(typed, s.commands) || slices.Contains(typed, "cli") {
			t.Errorf("it was sent %q", typed)
		}
		for _, command := range typed {
			if verb, _, _ := strings.Cut(command, " "); s.refusal == "" && !slices.Contains([]string{"show", "display", "get"}, verb) {
				t.Errorf("%q went to a device that may take it for a host", command)
			}
		}
	})
}

func TestALoginAnswerNeedsItsPlatformsGreeting(t *testing.T) {
	answer := driver.LoginAnswer{Answer: driver.Answer{Question: pattern.Literal("Continue?"), Reply: "yes"}}
	inBubbles(t, map[string]string{"its own device": "Acme OS\n", "another": "Other OS\n"}, func(t *testing.T, banner string) {
		var got string
		_, err := visit(t, func(f *fake) {
			stranger{prompt: "r1>", own: []*driver.Candidate{
				ownPlatform("nameless", driver.Detect{}, answer), ownPlatform("acme", driver.Detect{Greeting: pattern.Literal("Acme")}, answer),
			}}.play(f)
			f.login = func() { f.askForAccount(); got = f.ask(banner + "Continue? [yes/no] ") }
		}, func(context.Context, *fake, *driver.Device) error { return nil })
		if isOwn := strings.HasPrefix(banner, "Acme"); isOwn != (err == nil) || isOwn != (got != "") {
			t.Errorf("it was answered %q, and the login gave %v", got, err)
		}
	})
}
