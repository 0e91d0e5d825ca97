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

// A loader makes a fake into U-Boot, and notes what would harm a real one.
type loader struct {
	emptyLines int
	stopped    bool
}

func (l *loader) play(platform string, countdown bool) func(*fake) {
	return func(f *fake) {
		f.platform, f.account.Username, f.account.Password, f.account.Enable = platform, "", "", ""
		f.prompt = func() string { return "=> " }
		f.login = func() {
			if countdown {
				f.sayInPieces(time.Second, "U-Boot 2023.01\nHit any key to stop autoboot:  2 ", "\b\b\b 1 ")
				if l.stopped = len(f.keys) > 0; l.stopped {
					f.key()
				}
				f.say("\b\b\b 0 \n")
			} else {
				f.read(f.echo) // It is silent until Enter.
			}
			for {
				l.obey(f, f.ask(f.prompt()))
			}
		}
	}
}

func (l *loader) obey(f *fake, line string) {
	f.commands = append(f.commands, line)
	switch line {
	case "":
		l.emptyLines++
	case " ":
	case "slow":
		f.sayInPieces(time.Second, "Press Enter when ready\n")
	case "key":
		f.say("Press a key: ")
		f.key()
		f.sayInPieces(time.Second, "", "\n")
	default:
		f.say("Unknown command '" + strings.Fields(line)[0] + "' - try 'help'\n")
	}
}

func TestUBootNeverGetsAnEmptyLine(t *testing.T) {
	inBubbles(t, map[string]string{"named": "uboot", "detected": "auto"}, func(t *testing.T, platform string) {
		for _, countdown := range []bool{true, false} {
			var l loader
			_, err := visit(t, l.play(platform, countdown), func(ctx context.Context, _ *fake, d *driver.Device) error {
				answers := []driver.Answer{{Question: pattern.Literal("Press Enter")}, {Question: pattern.Literal("a key"), Reply: "k"}}
				for _, command := range []string{"", "slow", "key"} {
					if _, err := d.Run(ctx, command, driver.RunOptions{Answers: answers}); err != nil {
						return err
					}
				}
				defer time.Sleep(time.Second)
				if d.Platform().Name != "uboot" {
					t.Errorf("it was taken for %s", d.Platform().Name)
				}
				return d.ShowPrompt(ctx)
			})
			if err != nil || l.emptyLines > 0 || l.stopped != (countdown && platform == "uboot") {
				t.Errorf("with countdown %v: %+v, %v", countdown, l, err)
			}
		}
	})
}

func TestUploadToUBootNeedsAnAddress(t *testing.T) {
	file, err := driver.OpenLocal("uboot_test.go")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	inBubbles(t, map[string]string{"a path": "/boot/image", "a command": "0; reset", "nothing": ""}, func(t *testing.T, address string) {
		f, err := visit(t, new(loader).play("uboot", true), func(ctx context.Context, _ *fake, d *driver.Device) error {
			return d.Upload(ctx, file, address, driver.TransferOptions{})
		})
		failure{kind: fault.Script, says: "needs an address"}.check(t, err)
		if slices.ContainsFunc(f.commands, func(line string) bool { return strings.TrimSpace(line) != "" }) {
			t.Errorf("it was sent %q", f.commands)
		}
	})
}
