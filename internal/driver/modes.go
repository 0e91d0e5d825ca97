package driver

import (
	"context"
	"fmt"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// maxModeDepth bounds the times that Leave is given to get out of nested modes.
const maxModeDepth = 8

var (
	endsInBrackets = pattern.Lazy(`\([^()]*\) ?[#$]$`)
	namesMode      = pattern.Lazy(`(?i:\([^()]*(?:conf|cfg)[^()]*\)) ?[#$]$|\([a-z]+-[^()]+\) ?[#$]$`)
)

// modes moves a device between its modes: unprivileged, privileged, and configuration.
type modes struct {
	device *Device
	// home is the prompt that is known not to be configuration mode's, even if
	// the host's name makes it look so, as in "sw1(standby)#".
	home        string
	triedEnable bool
}

// start brings a session, which a console may have left in any mode, to where commands can run.
func (m *modes) start(ctx context.Context) error {
	d := m.device
	// The setup commands are refused in configuration mode, so they tell a host's
	// name from a mode. Leave would too, but outside the mode IOS takes it for a host to call.
	if prompt := d.Prompt(); m.configuring() && endsInBrackets.MatchString(prompt) && !namesMode.MatchString(prompt) {
		accepted, err := d.setUp(ctx)
		if err != nil {
			return err
		}
		if accepted {
			m.home = d.Prompt()
			return m.enableIfWanted(ctx)
		}
	}
	if err := m.backOut(ctx); err != nil {
		return fmt.Errorf("the device was found in configuration mode: %w", err)
	}
	if !m.wantsEnable() {
		if _, err := d.setUp(ctx); err != nil {
			return err
		}
	}
	return m.enableIfWanted(ctx) // The first prompt may have been a line of a banner, so look again.
}

// configuring reports whether the prompt is that of configuration mode.
func (m *modes) configuring() bool {
	d := m.device
	return d.Prompt() != m.home && d.platform.Configure.Prompt.MatchString(d.Prompt())
}

// enterConfiguration returns what the device said on the way.
func (m *modes) enterConfiguration(ctx context.Context) (said string, err error) {
	d, mode := m.device, &m.device.platform.Configure
	if mode.Enter == "" || m.configuring() {
		return "", nil
	}
	m.home = d.Prompt()
	reply, err := d.exchange(ctx, dialog.Command{Text: mode.Enter, Careful: true})
	if err != nil || m.configuring() {
		return reply.Output, err
	}
	if err := d.checkAccepted(mode.Enter, reply.Output, dialog.AnyLine); err != nil || mode.Prompt == nil {
		return reply.Output, err
	}
	return "", d.dialog.Errorf(fault.Command, "%q did not lead to configuration mode; the device said %q", mode.Enter, dialog.TrimBlankLines(reply.Output))
}

// inAbortableBlock reports whether we are in a block that leaving would apply, and aborting would not, as on FortiOS.
func (m *modes) inAbortableBlock() bool {
	mode := &m.device.platform.Configure
	return mode.Commit == "" && len(mode.Abort) > 0 && m.configuring()
}

// backOut leaves configuration mode without applying anything more.
func (m *modes) backOut(ctx context.Context) error {
	if err := m.leaveBy(ctx, m.inAbortableBlock, m.abort); err != nil {
		return err
	}
	return m.leaveConfiguration(ctx)
}

// abort gives the commands that discard. Only the last of them must be accepted.
func (m *modes) abort(ctx context.Context) (err error) {
	d, mode := m.device, &m.device.platform.Configure
	for _, command := range mode.Abort {
		if err = m.give(ctx, command, mode.AbortAnswers); d.dialog.State() != dialog.Ready {
			break
		}
	}
	return err
}

func (m *modes) leaveConfiguration(ctx context.Context) error {
	leave := m.device.platform.Configure.Leave
	if leave == "" {
		return nil
	}
	return m.leaveBy(ctx, m.configuring, func(ctx context.Context) error { return m.give(ctx, leave, nil) })
}

// leaveBy takes steps for as long as we are inside a mode.
func (m *modes) leaveBy(ctx context.Context, inside func() bool, step func(context.Context) error) error {
	d := m.device
	for depth := 0; inside(); depth++ {
		before := d.Prompt()
		if depth == maxModeDepth {
			return d.dialog.Errorf(fault.Command, "%q does not leave the mode of %q", d.platform.Configure.Leave, before)
		}
		err := step(ctx)
		// Where the way out is an unknown command, the brackets belong to the host's name.
		if isRefusal(err) && d.Prompt() == before && (m.home == "" || depth > 0) && endsInBrackets.MatchString(before) && !namesMode.MatchString(before) {
			m.home = before
		} else if err != nil {
			return err
		}
	}
	return nil
}

// give gives a command that leads out of a mode. It cancels any other question:
// either answer would commit or discard what may be someone else's work.
func (m *modes) give(ctx context.Context, command string, answers []Answer) error {
	d := m.device
	reply, err := d.exchange(ctx, dialog.Command{Text: command, Careful: true, Answers: answers, Consent: dialog.Cancel})
	if err != nil {
		return err
	}
	return d.checkAccepted(command, reply.Output, dialog.AnyLine)
}
