package driver

import (
	"context"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/fault"
)

// deepestMode bounds the times that Leave is given to get out of nested modes.
const deepestMode = 8

// A change is one call of Configure.
type change struct {
	device   *Device
	yes      bool
	taken    []statement
	warnings []string
	// committed says that a commit is over, or that a line may have been one.
	committed bool
}

// Configure applies lines and stops at the first that is refused. Where the
// platform commits, it commits them all or discards them. Questions are declined
// unless yes is set. The warnings hold whatever else the device said.
func (d *Device) Configure(ctx context.Context, lines []string, yes bool) (warnings []string, err error) {
	if d.platform.Configure.Enter == "" && d.platform.Config.Command == "" {
		return nil, d.cannot("change the configuration")
	}
	plan, err := d.plan(lines)
	if err != nil || len(plan) == 0 {
		return nil, err
	}
	if err := d.enterConfigMode(ctx); err != nil {
		return nil, fmt.Errorf("%w; nothing was applied", err)
	}
	c := change{device: d, yes: yes}
	d.halfChanged = true
	if err := c.apply(ctx, plan); err != nil {
		return c.warnings, c.abandon(ctx, err)
	}
	d.halfChanged = false
	return c.warnings, nil
}

func (d *Device) enterConfigMode(ctx context.Context) error {
	mode := &d.platform.Configure
	if err := d.readyWithPrivilege(ctx); err != nil || mode.Enter == "" || d.inConfigMode() {
		return err
	}
	output, err := d.exchange(ctx, exchange{command: mode.Enter})
	if err != nil || d.inConfigMode() {
		return err
	}
	if err := d.checkAccepted(mode.Enter, output, anyLine); err != nil || mode.Prompt == nil {
		return err
	}
	return d.errorf(fault.Command, "%q did not lead to configuration mode; the device said %q", mode.Enter, trimBlankLines(output))
}

func (c *change) apply(ctx context.Context, plan []statement) error {
	d, mode := c.device, &c.device.platform.Configure
	for _, s := range plan {
		if mode.Enter != "" && mode.Prompt != nil && !d.inConfigMode() && !abbreviates(s.lines[0], mode.Enter) {
			return d.errorf(fault.Command, fmt.Sprintf("line %d: %%q was not sent, since the line before it left configuration mode", s.number), s.lines[0])
		}
		if err := c.send(ctx, s); err != nil {
			return fmt.Errorf("line %d: %w", s.number, err)
		}
		c.taken = append(c.taken, s)
		c.committed = c.committed || mode.Commit != "" && strings.HasPrefix(s.lines[0], mode.Commit)
	}
	if d.mustCommit() {
		if err := d.runAndConfirm(ctx, exchange{command: mode.Commit, yes: c.yes}, mode.Committed); err != nil {
			c.committed = c.committed || d.busy
			return err
		}
	}
	c.committed = true
	return d.leaveConfigMode(ctx)
}

func (c *change) send(ctx context.Context, s statement) (err error) {
	d, mode, command := c.device, &c.device.platform.Configure, s.lines[0]
	var output string
	if s.banner {
		output, err = d.typeBanner(ctx, s.lines)
	} else {
		output, err = d.typeCommand(ctx, s.lines, c.yes)
	}
	if err == nil {
		err = d.checkAccepted(command, output, anyLine)
	}
	if err != nil {
		return err
	}
	said := trimBlankLines(string(mode.Acknowledgements.Replace(d.withoutLogLines(output), "")))
	if mode.Verify != "" {
		status, err := d.exchange(ctx, exchange{command: mode.Verify})
		if err != nil {
			return err
		}
		if !hasLine(view(status), mode.Verified) {
			return d.errorf(fault.Command, "%q failed with status %s: %q", command, trimBlankLines(status), said)
		}
	}
	if said != "" {
		c.warnings = append(c.warnings, fmt.Sprintf("line %d: to %q the device said %q", s.number, d.secrets.Mask(command), d.secrets.Tail(view(said))))
	}
	return nil
}

// mustCommit reports whether lines that were taken still wait for a commit.
func (d *Device) mustCommit() bool {
	mode := &d.platform.Configure
	if mode.CommitWhen != nil {
		return mode.CommitWhen.Match(view(d.prompt.text))
	}
	return mode.Commit != "" && (mode.Prompt == nil || d.inConfigMode())
}

// abandon gets out of a change that failed, and adds to err what became of its lines.
func (c *change) abandon(ctx context.Context, err error) error {
	d := c.device
	pending, inBlock, unanswered := d.mustCommit(), d.abortsBlocks(), d.busy && fault.KindOf(err) != fault.Question
	cleaned := !d.busy && d.abandonChange(ctx) == nil
	var fate string
	switch {
	case len(c.taken) == 0:
		fate = "nothing before it was applied"
	case inBlock:
		fate = "applied, but for the block that was still open: " + d.describe(c.taken)
	case !pending:
		fate = "applied: " + d.describe(c.taken)
	case c.committed:
		fate = "sent, and perhaps committed: " + d.describe(c.taken)
	case cleaned:
		fate = "nothing was applied; discarded: " + d.describe(c.taken)
	default:
		fate = "sent, but neither committed nor discarded: " + d.describe(c.taken)
	}
	if unanswered && !pending {
		fate = "it may have taken effect; " + fate
	}
	return fmt.Errorf("%w; %s", err, fate)
}

func (d *Device) abandonChange(ctx context.Context) error {
	if d.mustCommit() {
		if err := d.abort(ctx); err != nil {
			return err
		}
	}
	err := d.backOut(ctx)
	d.halfChanged = err != nil
	return err
}

// abort gives the commands that discard. Only the last of them must be accepted.
func (d *Device) abort(ctx context.Context) (err error) {
	mode := &d.platform.Configure
	for _, command := range mode.Abort {
		if err = d.runAndConfirm(ctx, exchange{command: command, answers: mode.AbortAnswers, cancel: true}, nil); d.busy {
			break
		}
	}
	return err
}

// abortsBlocks reports whether we are in a block that leaving would apply, and aborting would not.
func (d *Device) abortsBlocks() bool {
	mode := &d.platform.Configure
	return mode.Commit == "" && len(mode.Abort) > 0 && d.inConfigMode()
}

// backOut leaves configuration mode without applying anything more.
func (d *Device) backOut(ctx context.Context) error {
	for depth := 0; depth < deepestMode && d.abortsBlocks(); depth++ {
		if err := d.abort(ctx); err != nil {
			return err
		}
	}
	return d.leaveConfigMode(ctx)
}

// leaveConfigMode cancels any question on the way: either answer would commit or
// discard what may be someone else's work.
func (d *Device) leaveConfigMode(ctx context.Context) error {
	mode := &d.platform.Configure
	if mode.Leave == "" {
		return nil
	}
	if mode.Prompt == nil && d.halfChanged {
		return d.runAndConfirm(ctx, exchange{command: mode.Leave}, nil)
	}
	for depth := 0; d.inConfigMode(); depth++ {
		if depth == deepestMode {
			return d.errorf(fault.Command, "%q does not leave the mode of %q", mode.Leave, d.prompt.text)
		}
		if err := d.runAndConfirm(ctx, exchange{command: mode.Leave, cancel: true}, nil); err != nil {
			return err
		}
	}
	return nil
}
