package driver

import (
	"cmp"
	"context"
	"strings"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// A Variant is another way through configuration mode, which only some devices of a platform have.
// Each field that is set takes the place of the one in Configure.
type Variant struct {
	Probes        []Probe
	Enter, Commit string
	Committed     *pattern.Pattern
	Abort         []string
}

// A Probe is a command that changes nothing, and whose output says whether a Variant can be used.
type Probe struct {
	Command        string
	Wants, Rejects *pattern.Pattern // a line that must be there, and one that must not; the prompt counts as one
	Optional       bool             // a device may refuse it
}

// UseVariant changes the device's way through configuration mode, until restore is called.
func (d *Device) UseVariant(v Variant) (restore func()) {
	plain, varied := d.platform, *d.platform
	mode := &varied.Configure
	varied.usualEnter = cmp.Or(plain.usualEnter, mode.Enter)
	mode.Enter, mode.Committed = cmp.Or(v.Enter, mode.Enter), cmp.Or(v.Committed, mode.Committed)
	if mode.Commit = cmp.Or(v.Commit, mode.Commit); len(v.Abort) > 0 {
		mode.Abort = v.Abort
	}
	d.platform = &varied
	return func() { d.platform = plain }
}

// IsConfiguring reports whether the session stands in configuration mode.
func (d *Device) IsConfiguring() bool { return d.modes.configuring() }

// Probe says how the first of some probes failed, or returns "".
func (d *Device) Probe(ctx context.Context, probes []Probe) (string, error) {
	for _, probe := range probes {
		said, err := d.RunSteps(ctx, []string{probe.Command}, nil)
		switch {
		case isRefusal(err) && probe.Optional:
		case isRefusal(err):
			return err.Error(), nil
		case err != nil:
			return "", err
		case probe.Rejects != nil && probe.Rejects.MatchAnyLine(said), probe.Wants != nil && !probe.Wants.MatchAnyLine(said):
			said = cmp.Or(strings.TrimSuffix(said, d.Prompt()), said)
			return d.dialog.Sprintf("to %q the device said %q", probe.Command, strings.Join(strings.Fields(said), " ")), nil
		}
	}
	return "", nil
}

// RunSteps gives commands from wherever the session stands, and then leaves configuration mode.
// It returns all that the device said, with the prompt after each command.
func (d *Device) RunSteps(ctx context.Context, commands []string, answers []Answer) (string, error) {
	if err := d.ready(ctx); err != nil {
		return "", err
	}
	var said strings.Builder
	var err error
	for i := 0; i < len(commands) && err == nil; i++ {
		var reply dialog.Reply
		reply, err = d.exchange(ctx, dialog.Command{Text: commands[i], Careful: true, Answers: answers})
		if said.WriteString(reply.Output + "\n" + d.Prompt() + "\n"); err == nil {
			err = d.checkAccepted(commands[i], d.unknownWords(reply.Output), dialog.AnyLine)
		}
		if err == nil && len(d.platform.Configure.Modified.Lines(pattern.View(reply.Output))) > 0 {
			err = d.dialog.Errorf(fault.Command, "someone's edits are waiting to be committed, and were left as they are")
		}
	}
	if d.dialog.State() == dialog.Ready {
		err = cmp.Or(err, d.modes.backOut(ctx))
	}
	return dialog.TrimBlankLines(said.String()), err
}

// SavedConfig returns the configuration that a reboot would bring back, or "" if the device refuses to show it.
func (d *Device) SavedConfig(ctx context.Context) (string, error) {
	if err := d.GainPrivilege(ctx); err != nil {
		return "", err
	}
	reply, err := d.exchange(ctx, dialog.Command{Text: d.platform.Save.Show})
	if err != nil || isOnlyRefusal(d, reply.Output) {
		return "", err
	}
	return reply.Output, nil
}
