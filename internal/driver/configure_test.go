package driver_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

// on has the fake do something else for lines that start so.
func on(prefix string, react func(f *fake, line string)) func(*fake) {
	return func(f *fake) {
		f.intercept = func(line string) bool {
			if strings.HasPrefix(line, prefix) {
				react(f, line)
			}
			return strings.HasPrefix(line, prefix)
		}
	}
}

// remarking answers the lines that start so in words, and takes them or not.
func remarking(prefix, words string, takes bool) func(*fake) {
	return on(prefix, func(f *fake, line string) {
		if f.say(words + "\n"); takes {
			f.applied = append(f.applied, line)
		}
	})
}

func confirming(question string, read func(*fake) string) func(*fake) {
	return on("no user", func(f *fake, line string) {
		if f.say(question); strings.HasPrefix(read(f), "y") {
			f.applied = append(f.applied, line)
		}
	})
}

func oneKey(f *fake) string { defer f.say("\n"); return string(f.key()) }

func oneLine(f *fake) string { return f.read(f.echo) }

var takingBanners = on("banner", func(f *fake, line string) {
	delimiter := line[len("banner motd "):][:1]
	f.say("Enter TEXT message.  End with the character '" + delimiter + "'.\n")
	for f.applied = append(f.applied, line); strings.Count(line, delimiter) < 2; {
		f.applied = append(f.applied, f.ask(""))
		line += f.applied[len(f.applied)-1]
	}
})

// helping acts on a ? as it is typed, unless it may be quoted and is.
func helping(quotable bool) func(*fake) {
	return func(f *fake) {
		f.edit = func(line string, key byte) (string, bool) {
			switch {
			case key == '\x16' && quotable:
				line += string(f.key())
				f.echo(line)
			case key == '?':
				f.say("?\n  LINE  Up to 240 characters\n\n" + f.prompt() + line)
			case key != '\x16':
				return line, false
			}
			return line, true
		}
	}
}

func TestChanges(t *testing.T) {
	long := "access-list 120 permit udp 192.0.2.0 0.0.0.127 203.0.113.0 0.0.0.255 range 16384 32767 dscp ef log-input"
	type change struct {
		lines, applied string // applied is left out where it equals lines
		yes, strict    bool
		warning        string
		failure
	}
	with := func(change func(*fake)) failure { return failure{change: change} }
	inBubbles(t, map[string]change{
		"plain":      {lines: "interface Ethernet1\n description x\n\n", applied: "interface Ethernet1\ndescription x"},
		"pasted":     {lines: "conf t\nip routing\nend", applied: "ip routing"},
		"a new name": {lines: "hostname core1\ninterface Ethernet1\nshutdown"},
		"a cut name": {lines: "interface Ethernet1\nshutdown", failure: with(func(f *fake) {
			f.host, f.prompt = "warehouse-north-aisle-14-top", func() string {
				if f.configuring() {
					return f.host[:20] + f.mode
				}
				return f.host + f.mode
			}
		})},
		"a scrolled echo": {lines: long + "\nip routing", failure: with(func(f *fake) {
			f.echo = func(line string) {
				if f.say(line[len(line)-1:]); len(line) > 50 && len(line)%8 == 0 {
					f.say("\r" + f.prompt() + "$" + line[len(line)-40:] + "\x1b[K")
				}
			}
		})},
		"a wrapped echo": {lines: long + "\nip routing", failure: with(func(f *fake) {
			f.echo = func(line string) {
				if f.say(line[len(line)-1:]); len(line)%60 == 0 {
					f.say(" \n")
				}
			}
		})},
		"an echo written over itself": {lines: long + "\nip routing", failure: with(func(f *fake) {
			f.echo = func(line string) {
				if f.say(line[len(line)-1:]); len(line)%50 == 0 {
					f.say(" \r")
				}
			}
		})},
		"a masked echo": {lines: "username a secret tiger privilege 1", failure: with(func(f *fake) {
			f.echo = func(line string) {
				if strings.HasPrefix(line, "username a secret ") && len(line) > 18 && len(line) <= 23 {
					line = "*"
				}
				f.say(line[len(line)-1:])
			}
		})},
		"echoed twice":       {lines: "ip routing", failure: with(echoingTwice)},
		"a name like a mode": {lines: "ip routing", failure: with(func(f *fake) { f.host = "edge1(lab)" })},
		"a log line in the echo": {lines: "ip routing\nip cef", failure: with(func(f *fake) {
			f.echo = func(line string) {
				if f.say(line[len(line)-1:]); line == "ip rou" {
					f.say("\n" + fmt.Sprintf(linkDown, 1) + f.prompt() + line)
				}
			}
		})},
		"no echo":               {lines: "ip routing\nip cef", failure: with(func(f *fake) { f.echo = func(string) {} })},
		"a slow line":           {lines: "crypto key\nip cef", applied: "ip cef", failure: with(on("crypto", func(*fake, string) { time.Sleep(5 * time.Second) }))},
		"a banner":              {lines: "banner motd #\nKeep out\n\n  edge1>\nReally?\n#\nip cef", failure: with(takingBanners)},
		"a banner from backups": {lines: "banner motd ^C\nKeep out\n^C", applied: "banner motd ^\nKeep out\n^", failure: with(takingBanners)},
		"a quoted ?":            {lines: "description why? because\nip cef", failure: with(helping(true))},
		"a ? with no editor":    {lines: "description why?\nip cef"},
		"a remark":              {lines: "vlan 9\nip cef", warning: "VTP is off", failure: with(remarking("vlan", "VTP is off", true))},
		"confirmed by a key":    {lines: "no user a\nip cef", yes: true, warning: "confirm", failure: with(confirming("Continue? [confirm]", oneKey))},
		"confirmed by y":        {lines: "no user a\nip cef", yes: true, warning: "y/n", failure: with(confirming("Continue? (y/n) ", oneKey))},
		"confirmed by y Enter":  {lines: "no user a\nip cef", yes: true, warning: "Y/N", failure: with(confirming("Continue? [Y/N]:", oneLine))},
		"confirmed by yes":      {lines: "no user a\nip cef", yes: true, warning: "yes/no", failure: with(confirming("Continue? [yes/no]: ", oneLine))},

		"declined by a key":           {lines: "ip cef\nno user a\nip routing", applied: "ip cef", failure: failure{fault.Question, "applied: line 1", confirming("Continue? [confirm]", oneKey)}},
		"declined by a line":          {lines: "ip cef\nno user a\nip routing", applied: "ip cef", failure: failure{fault.Question, "declined", confirming("Continue? [yes]: ", oneLine)}},
		"confirmed by Yes or any key": {lines: "no user a", yes: true, warning: "Yes", failure: with(confirming("Go on ?[Yes/press any key for no]....", oneKey))},
		"a value is asked for": {lines: "no user a\nip cef", applied: "-", yes: true,
			failure: failure{fault.Question, "modulus", confirming("How many bits in the modulus [512]: ", oneKey)}},
		"a question on a line of its own": {lines: "no user a\nip cef", applied: "-",
			failure: failure{fault.Question, "Sure?", confirming("Sure? (y/n)\n", oneLine)}},
		"a ? after a missed echo": {lines: "mumble\ndescription why? because", applied: "-", failure: failure{fault.Command, "was not entered", func(f *fake) {
			helping(false)(f)
			f.echo = func(line string) {
				if line[0] != 'm' {
					f.say(line[len(line)-1:])
				}
			}
		}}},
		"an unknown question": {lines: "ip cef\nno user a\nip routing", applied: "ip cef", yes: true,
			failure: failure{fault.Question, "Which one", confirming("Which one?", oneLine)}},
		"refused":          {lines: "ip cef\nwrong\nip routing", applied: "ip cef", failure: failure{kind: fault.Command, says: `line 2: the device refused "wrong"`}},
		"leaves the mode":  {lines: "ip cef\nend\nreload", applied: "ip cef", failure: failure{kind: fault.Command, says: "was not sent"}},
		"an unquotable ?":  {lines: "ip cef\ndescription why? because", applied: "ip cef", failure: failure{fault.Command, "was not entered", helping(false)}},
		"hangs up":         {lines: "ip cef\nshutdown\nip routing", applied: "ip cef", failure: failure{fault.Closed, "may have taken effect", on("shut", func(*fake, string) { hangUp() })}},
		"a control key":    {lines: "ip cef\nip\x1arouting", applied: "-", failure: failure{kind: fault.Script, says: "nothing was sent"}},
		"an open banner":   {lines: "ip cef\nbanner motd #\nKeep out", applied: "-", failure: failure{kind: fault.Script, says: "never closed"}},
		"a refused banner": {lines: "banner motd #\nreload\n#", applied: "-", failure: failure{fault.Command, "refused", on("banner", func(f *fake, _ string) { f.refuse() })}},
		"locked": {lines: "ip cef", applied: "-",
			failure: failure{fault.Command, "locked by", on("configure", func(f *fake, _ string) { f.say("Configuration mode is locked by user 2\n") })}},
	}, func(t *testing.T, c change) {
		if c.change == nil {
			c.change = func(*fake) {}
		}
		var warnings []string
		f, err := visit(t, c.change, func(ctx context.Context, _ *fake, d *driver.Device) error {
			change, err := d.Configure(ctx, strings.Split(c.lines, "\n"), driver.ChangeOptions{Yes: c.yes, Strict: c.strict})
			warnings = change.Warnings
			return err
		})
		if c.kind != "" {
			c.check(t, err)
		} else if err != nil {
			t.Error(err)
		}
		want := map[string]string{"": c.lines, "-": ""}
		if want[c.applied] == "" && c.applied != "-" {
			want[c.applied] = c.applied
		}
		if got := strings.Join(f.applied, "\n"); got != want[c.applied] {
			t.Errorf("the device took %q, want %q", got, want[c.applied])
		}
		if got := strings.Join(warnings, "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("warnings %q, want %q", warnings, c.warning)
		}
		if slices.Contains(f.commands, "reload") || slices.Contains(f.commands, "y") || slices.Contains(f.commands, "n") {
			t.Errorf("stray commands: %q", f.commands)
		}
	})
}
