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

// showingErasure has the line editor rub out what Ctrl-U erases.
func showingErasure(f *fake) {
	f.erase = func(line string) { f.say(strings.Repeat("\b \b", len(line))) }
}

// losing drops a key the first times that it is typed in configuration mode.
func losing(lost byte, times int, more ...func(*fake)) func(*fake) {
	return func(f *fake) {
		f.edit = func(line string, key byte) (string, bool) {
			if key != lost || !f.configuring() {
				return line, false
			}
			times--
			return line, times >= 0
		}
		for _, change := range more {
			change(f)
		}
	}
}

// takingText answers the lines that start so with an invitation, and takes text up to a line that is last.
func takingText(prefix, invitation, last string) func(*fake) {
	return on(prefix, func(f *fake, line string) {
		f.say(invitation)
		for f.applied = append(f.applied, line); f.applied[len(f.applied)-1] != last; {
			f.applied = append(f.applied, f.ask(""))
		}
	})
}

func numbers(lines []driver.Line) (all []int) {
	for _, line := range lines {
		all = append(all, line.Number)
	}
	return all
}

func TestChangesNeedEvidence(t *testing.T) {
	type change struct {
		lines              string
		strict             bool
		took               string // by the device, where that is not all the lines
		applied, uncertain []int
		failure
	}
	with := func(change func(*fake)) failure { return failure{change: change} }
	slowly := on("banner", func(f *fake, _ string) { time.Sleep(4 * time.Second); f.say("Not for you\n") })
	inBubbles(t, map[string]change{
		"refused in unknown words": {lines: "ip cef\nip routing\nip classless", took: "ip cef", applied: []int{1},
			failure: failure{fault.Command, "not in effect", remarking("ip routing", "Lizenz fehlt", false)}},
		"refused like a log message": {lines: "ip routing\nip cef", took: "-",
			failure: failure{fault.Command, "not in effect", remarking("ip routing", "%PARSER-3-BAD: no", false)}},
		"taken with a log message": {lines: "ip routing\nip cef", applied: []int{1, 2}, failure: with(remarking("ip routing", "%SYS-5-OK: on", true))},
		"no trace":                 {lines: "no shutdown\nip cef", took: "ip cef", applied: []int{2}, uncertain: []int{1}, failure: with(remarking("no shut", "Up", false))},
		"no trace, and strict": {lines: "no shutdown\nip cef", strict: true, took: "-", uncertain: []int{1},
			failure: failure{fault.Command, "strict", remarking("no shut", "Up", false)}},
		"a section that did not open": {lines: "vtp foo\n mode server", took: "-",
			failure: failure{fault.Command, "not in effect", remarking("vtp", "Busy", false)}},
		"no answer": {lines: "ip cef\nshutdown", took: "ip cef", applied: []int{1}, uncertain: []int{2},
			failure: failure{fault.Closed, "may have taken effect", on("shut", func(*fake, string) { hangUp() })}},

		"a digit is lost once":   {lines: "ip route 192.0.2.37\nip cef", applied: []int{1, 2}, failure: with(losing('3', 1, showingErasure))},
		"a digit is always lost": {lines: "ip cef\nip route 192.0.2.37", took: "ip cef", applied: []int{1}, failure: failure{fault.Command, "was not entered", losing('3', 99, showingErasure)}},
		"the last digit is lost": {lines: "vlan 123", took: "-", failure: failure{fault.Command, "was not entered", losing('3', 99, showingErasure)}},
		"erasing does not show":  {lines: "vlan 132\nip cef", took: "-", failure: failure{fault.Command, "could not be erased", losing('3', 1)}},
		"an echo only after Enter": {lines: "ip routing\nip cef", applied: []int{1, 2}, failure: with(func(f *fake) {
			f.echo, f.endLine = func(string) {}, func(line string) { f.say(line + "\n") }
			f.login = func() {}
		})},

		"a macro": {lines: "macro name A\nshutdown\n@\nip cef", applied: []int{1, 2, 3, 4},
			failure: with(takingText("macro", "Enter macro commands one per line. End with the character '@'.\n", "@"))},
		"a certificate": {lines: "certificate ca 01\n  3082 0A\nquit\nip cef", applied: []int{1, 2, 3, 4}, failure: with(takingText("certificate", "", "quit"))},
		"text that no platform knows of": {lines: "vacant-message %\nGone\n\n  fishing?\n%\nip cef", applied: []int{1, 2, 3, 4, 5, 6},
			failure: with(takingText("vacant", "Enter TEXT message.  End with the character '%'.\n", "%"))},
		"a banner that is refused slowly": {lines: "banner motd #\nno ip routing\n#", took: "-", uncertain: []int{1, 2, 3}, failure: failure{fault.Command, "Not for you", slowly}},
	}, func(t *testing.T, c change) {
		var got driver.Change
		f, err := visit(t, c.change, func(ctx context.Context, _ *fake, d *driver.Device) (err error) {
			got, err = d.Configure(ctx, strings.Split(c.lines, "\n"), driver.ChangeOptions{Strict: c.strict})
			return err
		})
		if c.kind != "" {
			c.check(t, err)
		} else if err != nil {
			t.Error(err)
		}
		want := strings.TrimPrefix(c.took, "-")
		if c.took == "" {
			want = c.lines
		}
		if took := strings.Join(f.applied, "\n"); took != want {
			t.Errorf("the device took %q, want %q", took, want)
		}
		if !slices.Equal(numbers(got.Applied), c.applied) || !slices.Equal(numbers(got.Uncertain), c.uncertain) {
			t.Errorf("got %+v, want %v applied and %v uncertain", got, c.applied, c.uncertain)
		}
	})
}

// numbering shows a configuration that may depend on the number of the reading.
func numbering(show func(f *fake, reading int) string) func(*fake) {
	return func(f *fake) {
		f.showConf = func() { f.readings++; f.page(show(f, f.readings)) }
	}
}

func TestHowManyReadingsItTakes(t *testing.T) {
	plain := numbering(func(f *fake, _ int) string { return f.config })
	damagedAt := func(readings ...int) func(*fake) {
		return numbering(func(f *fake, reading int) string {
			if slices.Contains(readings, reading) {
				return strings.Replace(f.config, fmt.Sprintf("desk 1%d", reading), "desk 1", 1)
			}
			return f.config
		})
	}
	stored := "version 15.0\n" + interfaces(30) + "end\n"
	type job struct {
		change   func(*fake)
		options  driver.ConfigOptions
		readings int
	}
	inBubbles(t, map[string]job{
		"new":                    {plain, driver.ConfigOptions{}, 2},
		"as stored":              {plain, driver.ConfigOptions{Stored: stored}, 1},
		"changed":                {plain, driver.ConfigOptions{Stored: "version 14\n" + stored}, 2},
		"waived":                 {plain, driver.ConfigOptions{Readings: 1}, 1},
		"three":                  {plain, driver.ConfigOptions{Readings: 3}, 3},
		"one damaged":            {damagedAt(1), driver.ConfigOptions{}, 3},
		"two damaged":            {damagedAt(1, 2), driver.ConfigOptions{}, 5},
		"damaged, and as stored": {damagedAt(1), driver.ConfigOptions{Stored: stored}, 2},
	}, func(t *testing.T, c job) {
		f, err := visit(t, c.change, func(ctx context.Context, f *fake, d *driver.Device) error {
			got, err := d.Config(ctx, c.options)
			if got != f.config {
				t.Errorf("got %q", got)
			}
			return err
		})
		if err != nil || f.readings != c.readings {
			t.Errorf("%d readings, want %d; %v", f.readings, c.readings, err)
		}
	})
}

func TestALineThatChangesByItselfIsNoDamage(t *testing.T) {
	var warnings []string
	ticking := numbering(func(f *fake, reading int) string { return fmt.Sprintf("! tick %d\n", reading) + f.config })
	inBubbles(t, map[string]func(*fake){"a clock": ticking}, func(t *testing.T, change func(*fake)) {
		_, err := visit(t, func(f *fake) {
			change(f)
			f.account.Warn = func(text string) { warnings = append(warnings, text) }
		}, func(ctx context.Context, f *fake, d *driver.Device) error {
			got, err := d.Config(ctx, driver.ConfigOptions{})
			if got != "! tick 4\n"+f.config {
				t.Errorf("got %q", got)
			}
			return err
		})
		if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "! tick 4") {
			t.Errorf("warnings %q; %v", warnings, err)
		}
	})
}

// folding breaks lines at the width that it is told, up to a limit.
func folding(platform string, maxWidth int, config string) func(*fake) {
	return vendor(platform, "sw1#", config, func(f *fake) {
		width := 80
		f.intercept = func(line string) bool {
			var asked int
			if n, _ := fmt.Sscanf(line, "terminal width %d", &asked); n == 1 && asked <= maxWidth {
				width = asked
				return true
			}
			return false
		}
		f.showConf = func() {
			for line := range strings.Lines(f.config) {
				for ; len(line) > width+1; line = line[width:] {
					f.say(line[:width] + "\n")
				}
				f.say(line)
			}
		}
	})
}

func TestFoldedAndHollowConfigurations(t *testing.T) {
	procurve := func(length int) string {
		return "; J9850A\nvlan 1\n   tagged " + strings.Repeat("A1,", length)[:length-10] + "\nsflow 1\n"
	}
	hollow := func(f *fake) {
		f.showConf = func() { f.say("!\n! Last change\n!\nboot-start-marker\nboot-end-marker\n!\nend\n") }
	}
	mustBackUp(t, map[string]func(*fake){
		"a wider terminal":    folding("hp_procurve", 1920, procurve(700)),
		"just as long as one": folding("hp_procurve", 1920, procurve(511)),
		"80 long":             folding("hp_procurve", 1920, procurve(80)),
		"the full view": func(f *fake) {
			hollow(f)
			on("show running-config view full", func(f *fake, _ string) { f.page(f.config) })(f)
		},
	})
	inBubbles(t, map[string]failure{
		"too wide":        {fault.Incomplete, "folded", folding("hp_procurve", 1920, procurve(2000))},
		"no wider":        {fault.Incomplete, "folded", folding("hp_procurve", 511, procurve(700))},
		"no width at all": {fault.Incomplete, "folded", folding("hp_procurve", 0, procurve(100))},
		"hollow":          {fault.Incomplete, "no settings", hollow},
		"placeholders":    {fault.Incomplete, "ACCESS-DENIED", vendor("juniper_junos", "oper@r1> ", "version 20.4;\nsystem { /* ACCESS-DENIED */ };\nx;\n")},
	}, func(t *testing.T, want failure) {
		_, err := backUp(t, want.change)
		want.check(t, err)
	})
}
