package driver

import (
	"context"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/fault"
)

// planCommand returns the lines to type for the command that lines begin with.
// Where it runs on, as in an open quotation, their spaces are part of it.
func (d *Device) planCommand(lines []string) ([]string, error) {
	first, unfinished := strings.TrimLeft(lines[0], " \t"), d.platform.Configure.Unfinished
	if !unfinished.Match(view(first)) {
		return []string{strings.TrimRight(first, " \t")}, nil
	}
	text := []byte(first)
	for i, next := range lines[1:] {
		if text = append(append(text, '\n'), next...); !unfinished.Match(text) {
			return slices.Concat([]string{first}, lines[1:i+2]), nil
		}
	}
	return nil, d.errorf(fault.Script, "%q runs on, and no later line finishes it", first)
}

// typeCommand types a command, and returns what the device said after its last
// line. Each line but the first goes only to a prompt that asks for the rest.
func (d *Device) typeCommand(ctx context.Context, lines []string, yes bool) (output string, err error) {
	for i, text := range lines {
		x, wantsMore := exchange{command: text, yes: yes}, false
		if len(lines) > 1 {
			x.intercept = func(tail line) move {
				if !d.platform.Configure.Continuation.Match(tail.text) {
					return move{}
				}
				return move{do: func(context.Context) error { wantsMore = true; return errDone }}
			}
		}
		output, err = d.exchange(ctx, x)
		// In the middle of a command, whatever else was typed would become part of it.
		d.busy = d.busy || wantsMore || err != nil && i > 0
		switch last := i == len(lines)-1; {
		case err != nil:
			return "", err
		case wantsMore && last:
			return "", d.errorf(fault.Command, "the device waits for more of %q after its last line", lines[0])
		case !wantsMore && !last:
			return "", d.errorf(fault.Command, "the device did not wait for the rest of %q; it said %q", lines[0], trimBlankLines(output))
		}
	}
	return output, nil
}
