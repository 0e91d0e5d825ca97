package driver_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

type rebootCase struct {
	platform, prompt string
	options          driver.RebootOptions
	questions        []string
	then             func(*fake) // what the device does once they are answered
	replies          string
	dropped          bool
	failure
}

const (
	bootText = "System Bootstrap, Version 15.0\nPress Ctrl-B for the boot menu? [y/n] "
	saveIOS  = "System configuration has been modified. Save? [yes/no]: "
)

// boots plays a console, which would stop at any key.
func boots(t *testing.T, after ...func(*fake)) func(*fake) {
	return func(f *fake) {
		f.sayInPieces(4*time.Second, bootText, "\nLoading: #", "###\n")
		if len(f.keys) > 0 {
			t.Error("a key was pressed during the boot")
		}
		for _, step := range after {
			step(f)
		}
	}
}

func asksForLogin(f *fake) { f.login() }

func TestReboot(t *testing.T) {
	drops, nothing := func(*fake) { hangUp() }, func(*fake) {}
	inBubbles(t, map[string]rebootCase{
		"a connection that drops": {platform: "cisco_ios", prompt: "sw1#", questions: []string{saveIOS}, replies: "no", then: drops, dropped: true},
		"a console": {platform: "cisco_ios", prompt: "sw1#", then: boots(t, func(f *fake) {
			time.Sleep(time.Second)
			f.ask("\nPress RETURN to get started!\n\n")
		}, asksForLogin)},
		"a console that waits for Enter": {platform: "cisco_ios", prompt: "sw1#", then: boots(t, func(f *fake) { f.ask("") }, asksForLogin)},
		"the offer to save is on the line above": {
			platform: "huawei_vrp", prompt: "<sw1>", replies: "n y", then: drops, dropped: true, questions: []string{
				"Warning: All the configuration will be saved to the next startup configuration. \nContinue ? [y/n]:", "System will reboot! Continue ? [y/n]:",
			},
		},
		"a remark that nothing is saved": {
			platform: "dell_os10", prompt: "sw1#", replies: "no yes", then: drops, dropped: true,
			questions: []string{saveIOS, "Continuing without saving system configuration\nProceed to reboot the system? [confirm yes/no]:"},
		},
		"a shell that shows its prompt before it goes": {platform: "linux", prompt: "root@box:~# ", then: func(f *fake) {
			f.sayInPieces(3*time.Second, f.prompt(), "Stopping sshd: ", "OK\nThe system is going down NOW!\n")
			boots(t)(f)
		}},
		"the user's answer": {
			platform: "generic", prompt: "pdu>", questions: []string{"Type YES to restart: "}, replies: "YES", then: drops, dropped: true,
			options: driver.RebootOptions{Command: "reboot", Answers: []driver.Answer{{Question: pattern.Literal("Type YES"), Reply: "YES"}}},
		},

		"a known question that would save": {
			platform: "juniper_junos", prompt: "oper@r1>", questions: []string{"Save the rescue configuration and\nReboot the system ? [yes,no] (no) "},
			then: nothing, failure: failure{kind: fault.Question, says: "Save the rescue"},
		},
		"a password": {platform: "linux", prompt: "$ ", questions: []string{"Password: "}, then: nothing, failure: failure{kind: fault.Question, says: "Password:"}},
		"a refusal": {
			platform: "linux", prompt: "$ ", then: func(f *fake) { f.say("reboot: Operation not permitted\n") },
			failure: failure{kind: fault.Command, says: "not permitted"},
		},
		"a device that stays up": {
			platform: "linux", prompt: "$ ", then: func(f *fake) { f.say("one\ntwo\nthree\nfour\n") },
			failure: failure{kind: fault.Timeout, says: "after 5m0s while waiting for the device to reboot"},
		},
		"a device that stays down": {
			platform: "linux", prompt: "$ ", then: boots(t, func(*fake) { time.Sleep(time.Hour) }),
			failure: failure{kind: fault.Timeout, says: "finish booting"},
		},
		"a hang-up at a question": {
			platform: "cisco_ios", prompt: "sw1#", then: func(f *fake) { f.say(saveIOS); hangUp() }, failure: failure{kind: fault.Closed, says: "Save?"},
		},
		"no command": {platform: "frr", prompt: "r1#", failure: failure{kind: fault.Script, says: "does not know how to reboot"}},
	}, testReboot)
}

func testReboot(t *testing.T, c rebootCase) {
	var replies []string
	change := vendor(c.platform, c.prompt, "", func(f *fake) {
		f.intercept = func(line string) bool {
			if !strings.Contains(line, "reboot") && line != "reload" {
				return false
			}
			for _, question := range c.questions {
				replies = append(replies, f.ask(question))
			}
			c.then(f)
			return true
		}
	})
	var restart driver.Restart
	f, err := visit(t, change, func(ctx context.Context, _ *fake, d *driver.Device) (err error) {
		c.options.Wait = 5 * time.Minute
		if restart, err = d.Reboot(ctx, c.options); restart.Device != nil {
			_, err = restart.Device.Run(ctx, "", driver.RunOptions{})
		}
		return err
	})
	if got := strings.Join(replies, " "); got != c.replies || slices.Contains(f.commands, "write memory") {
		t.Errorf("the replies were %q, want %q", got, c.replies)
	}
	switch {
	case c.kind != "":
		c.check(t, err)
	case err != nil || c.dropped != (restart.Device == nil):
		t.Errorf("got %+v, %v", restart, err)
	case !c.dropped && !strings.Contains(restart.Log, bootText+"\nLoading: ####"):
		t.Errorf("the log is %q", restart.Log)
	}
}
