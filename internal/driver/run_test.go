package driver_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

func TestOutputs(t *testing.T) {
	type output struct {
		pieces []string
		want   string
	}
	inBubbles(t, map[string]output{
		"none":                 {nil, ""},
		"indented":             {[]string{"\n  a\n b \n\n"}, "  a\n b "},
		"no line end":          {[]string{"a"}, "a"},
		"progress":             {[]string{"10%\r", "50%\r", "100%\n"}, "100%"},
		"a spinner":            {[]string{"wait |", "\b/", "\b-", "\bdone\n"}, "wait done"},
		"like another prompt":  {[]string{"core1#", " is a neighbour\n"}, "core1# is a neighbour"},
		"like a question":      {[]string{"Keep? [y/n]", " was asked\n"}, "Keep? [y/n] was asked"},
		"a refusal in the log": {[]string{"a\nb\nc\nd\ne\n% Invalid input was typed\n"}, "a\nb\nc\nd\ne\n% Invalid input was typed"},
		"the command again":    {[]string{"show it\nb\n"}, "show it\nb"},
	}, func(t *testing.T, c output) {
		answering := on("show it", func(f *fake, _ string) { f.sayInPieces(300*time.Millisecond, c.pieces...) })
		_, err := visit(t, answering, func(ctx context.Context, _ *fake, d *driver.Device) error {
			for range 2 { // The second shows that the first left nothing behind.
				got, err := d.Run(ctx, "show it", driver.RunOptions{})
				if err != nil {
					return err
				}
				if got != c.want {
					t.Errorf("got %q, want %q", got, c.want)
				}
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	})
}

func TestADeviceCanBeUsedAfterAFailure(t *testing.T) {
	clearing := func(react func(*fake)) func(*fake) { return on("clear", func(f *fake, _ string) { react(f) }) }
	inBubbles(t, map[string]failure{
		"refused":  {fault.Command, "Invalid input", clearing((*fake).refuse)},
		"asks":     {fault.Question, "[confirm]", clearing(func(f *fake) { f.say("Sure? [confirm]"); oneKey(f) })},
		"too slow": {fault.Timeout, `after "clear all"`, clearing(func(f *fake) { time.Sleep(timeout * 3 / 2); f.say("late\n") })},
	}, func(t *testing.T, want failure) {
		_, err := visit(t, want.change, func(ctx context.Context, _ *fake, d *driver.Device) error {
			_, err := d.Run(ctx, "clear all", driver.RunOptions{})
			want.check(t, err)
			got, err := d.Run(ctx, "show version", driver.RunOptions{})
			if !strings.HasPrefix(got, "Cisco IOS") {
				t.Errorf("the next output is %q", got)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	})
}

func TestAnswers(t *testing.T) {
	copying := on("copy", func(f *fake, _ string) {
		name := f.ask("Destination filename [a]? ")
		f.say("Overwrite? [confirm]")
		f.say("copied to " + name + oneKey(f) + "\n")
	})
	inBubbles(t, map[string]func(*fake){"whole": copying, "in pieces": func(f *fake) { copying(f); byteAtATime(f) }}, func(t *testing.T, change func(*fake)) {
		_, err := visit(t, change, func(ctx context.Context, _ *fake, d *driver.Device) error {
			got, err := d.Run(ctx, "copy", driver.RunOptions{Answers: []driver.Answer{
				{Question: pattern.Literal("[confirm]"), Reply: "y"},
				{Question: pattern.Literal("Destination filename"), Reply: "backup"},
			}})
			if !strings.HasSuffix(got, "copied to backupy") {
				t.Errorf("got %q", got)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	})
}
