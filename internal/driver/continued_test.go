package driver_test

import (
	"context"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

// runningOn takes every line of a change, and asks for more while the lines so far are unfinished.
func runningOn(platform, prompt, continuation string, unfinished func(text string) bool) func(*fake) {
	return vendor(platform, prompt, "", on("set", func(f *fake, text string) {
		for unfinished(text) {
			text += "\n" + f.ask(continuation)
		}
		f.applied = append(f.applied, text)
	}))
}

func TestCommandsOfSeveralLines(t *testing.T) {
	fortios := func(unfinished func(string) bool) func(*fake) {
		return runningOn("fortinet_fortios", "fw1 # ", "> ", unfinished)
	}
	quoting := fortios(func(text string) bool { return (strings.Count(text, `"`)-strings.Count(text, `\"`))%2 == 1 })
	routerOS := runningOn("mikrotik_routeros", "[oper@r1] > ", `\... `, func(text string) bool { return strings.HasSuffix(text, `\`) })
	type change struct {
		lines, applied string // applied matters only after a failure
		failure
	}
	inBubbles(t, map[string]change{
		"a quotation":   {lines: "set buffer \"<p>\n\n  a \\\" end\n</p>\"\nset a \"b\"", failure: failure{change: quoting}},
		"a backslash":   {lines: "set a=1 \\\n    b=2 \\\n    c=3\nset d=4", failure: failure{change: routerOS}},
		"never closed":  {"set a 1\nset b \"c\nend", "", failure{fault.Script, "nothing was sent", quoting}},
		"not awaited":   {"set a \"b\nset c\"", "set a \"b", failure{fault.Command, "did not wait", fortios(func(string) bool { return false })}},
		"awaited still": {"set a \"b\nc\"\nset d", "", failure{fault.Command, "waits for more", fortios(func(string) bool { return true })}},
	}, func(t *testing.T, c change) {
		f, err := visit(t, c.change, func(ctx context.Context, _ *fake, d *driver.Device) error {
			_, err := d.Configure(ctx, strings.Split(c.lines, "\n"), driver.ChangeOptions{})
			return err
		})
		if c.kind != "" {
			c.check(t, err)
		} else if c.applied = c.lines; err != nil {
			t.Error(err)
		}
		if got := strings.Join(f.applied, "\n"); got != c.applied {
			t.Errorf("the device took %q, want %q", got, c.applied)
		}
	})
}
