package driver_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

func TestAnyHostName(t *testing.T) {
	cases := map[string]func(*fake){}
	for _, host := range []string{"sw#1", "(sw1) ", "sw1(standby)", "sw1(3.11)", "floor 2 east", "(M) fw", "a>b", "[lab] sw1", "rack#4-a-name-that-modes-cut-short"} {
		for _, platform := range []string{"cisco_ios", "auto"} {
			named := func(f *fake) {
				f.host, f.platform = host, platform
				f.prompt = func() string {
					if f.configuring() {
						return f.host[:min(len(f.host), 20)] + f.mode
					}
					return f.host + f.mode
				}
			}
			cases[host+" as "+platform] = named
			cases[host+" as "+platform+", privileged"] = func(f *fake) { named(f); after(func(f *fake) { f.mode = "#" })(f) }
		}
	}
	inBubbles(t, cases, func(t *testing.T, change func(*fake)) {
		lines := []string{"interface Ethernet1", "shutdown"}
		f, err := visit(t, change, func(ctx context.Context, f *fake, d *driver.Device) error {
			if _, err := d.Configure(ctx, lines, driver.ChangeOptions{}); err != nil {
				return err
			}
			got, err := d.Config(ctx, driver.ConfigOptions{})
			if err == nil && got != f.config {
				t.Errorf("got %q", got)
			}
			return err
		})
		if ends := strings.Count(strings.Join(f.commands, "\n")+"\n", "\nend\n"); err != nil || !slices.Equal(f.applied, lines) || ends != 1 {
			t.Errorf("took %q, and end %d times; %v", f.applied, ends, err)
		}
	})
}

func TestOtherLoginsAndPagers(t *testing.T) {
	pagingWith := func(pager string, key func(*fake) string) func(*fake) {
		return func(f *fake) {
			f.mayStopPaging, f.showConf = false, func() {
				for page := range slices.Chunk(slices.Collect(strings.Lines(f.config)), 40) {
					if f.say(strings.Join(page, "")); len(page) == 40 {
						if f.say(pager); !strings.HasPrefix(key(f), "y") {
							return
						}
					}
				}
			}
		}
	}
	offering := func(offer string) func(*fake) {
		return after(func(f *fake) {
			if !strings.HasPrefix(f.ask(offer), "n") {
				hangUp()
			}
		})
	}
	mustBackUp(t, map[string]func(*fake){
		"German":              asking("Benutzername: ", "Kennwort: "),
		"French":              asking("Nom d'utilisateur : ", "Mot de passe : "),
		"Chinese":             asking("用户名：", "密码："),
		"prefixed":            asking("[TACACS] sw1 Username: ", "[TACACS] Password: "),
		"an unknown language": asking("Uzantonomo: ", "Pasvorto: "),
		"a weak password":     offering("The password is too simple.\nDo you want to change it (yes/no): "),
		"an old password":     offering("Change the password now? [Y/N]: "),
		"a notice under the question": before(func(f *fake) {
			f.ask("Press RETURN to get started.\n\n*********\n* Acme *\n*********\n")
		}),
		"a colon":             func(f *fake) { f.mayStopPaging, f.pager, f.erasure = false, ":", "\r\x1b[K" },
		"more, by a key":      pagingWith("More? [y/n] ", oneKey),
		"more, by a line":     pagingWith("More? [y/n] ", oneLine),
		"any other question":  pagingWith("Weiter (y/n)? ", oneLine),
		"any other, in words": pagingWith("Go on? (yes/no) ", oneLine),
	})
}

func TestNoEnterWhileACommandRuns(t *testing.T) {
	inBubbles(t, map[string][]string{
		"a progress bar":   {"writing #", "### done\n"},
		"another's prompt": {"core1#", " is a neighbour\n"},
	}, func(t *testing.T, pieces []string) {
		running := on("flash", func(f *fake, _ string) {
			if f.sayInPieces(3*time.Second, pieces...); len(f.keys) > 0 {
				t.Error("a key was pressed")
			}
		})
		_, err := visit(t, running, func(ctx context.Context, _ *fake, d *driver.Device) error {
			got, err := d.Run(ctx, "flash", driver.RunOptions{})
			if got+"\n" != strings.Join(pieces, "") {
				t.Errorf("got %q", got)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	})
}

func TestACommandThatArrivesDamagedFails(t *testing.T) {
	deaf := func(f *fake) { f.edit = func(line string, key byte) (string, bool) { return line, key == '4' } }
	inBubbles(t, map[string]failure{"a lost digit": {fault.Command, "something other", deaf}}, func(t *testing.T, want failure) {
		_, err := visit(t, want.change, func(ctx context.Context, _ *fake, d *driver.Device) error {
			_, err := d.Run(ctx, "clear line 42", driver.RunOptions{})
			return err
		})
		want.check(t, err)
	})
}

func TestHooksCannotBeSkipped(t *testing.T) {
	inBubbles(t, map[string]failure{
		"config.check": {fault.Script, "config.check", func(f *fake) { f.platform = "testdata/checked.lua" }},
	}, func(t *testing.T, want failure) {
		_, err := backUp(t, want.change)
		want.check(t, err)
	})
}
