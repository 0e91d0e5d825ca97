package driver

import (
	"context"
	"fmt"
	"slices"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// readBack looks for a statement that got an unknown reply: first among the
// edits that wait for a commit, and then in the configuration.
func (t *transaction) readBack(ctx context.Context, s config.Statement) (effect config.Effect, err error) {
	d, mode := t.device, &t.device.platform.Configure
	if mode.Pending != "" && t.mustCommit() {
		edits, err := t.pendingEdits(ctx)
		if err == nil {
			effect = d.platform.Syntax.EffectInPending(s, edits)
		} else if !isRefusal(err) {
			return config.Unknown, fmt.Errorf("reading back: %w", err)
		}
		if effect != config.NotInEffect { // If it is not among them, it may have been in effect before.
			return effect, nil
		}
	}
	shown, err := t.effectInConfiguration(ctx, s)
	if err != nil {
		return config.Unknown, fmt.Errorf("reading back: %w", err)
	}
	// If a section did not open, the next line would land outside it.
	unopened := s.Opens && d.Prompt() == t.top && mode.Enter != ""
	if shown == config.Unknown && (effect == config.NotInEffect || unopened) {
		return config.NotInEffect, nil
	}
	return shown, nil
}

func (t *transaction) effectInConfiguration(ctx context.Context, s config.Statement) (config.Effect, error) {
	d := t.device
	typed := make([]config.Statement, 0, len(t.sent)+1)
	for _, earlier := range t.sent {
		typed = append(typed, earlier.Statement)
	}
	typed = append(typed, s)

	// A lost character could hide the line, so two readings must agree that it is missing.
	const maxReadings = 4
	var without []string
	for reading := range maxReadings {
		text, err := t.show(ctx)
		effect := config.Unknown
		if err == nil && text != "" {
			effect = d.platform.Syntax.EffectOf(typed, text)
		}
		switch {
		case err != nil, effect == config.InEffect, effect == config.Unknown && reading > 0 && len(without) == 0:
			return effect, err
		case effect == config.Unknown:
		case slices.ContainsFunc(without, func(earlier string) bool { return d.platform.Syntax.Same(earlier, text) }):
			return effect, nil
		default:
			without = append(without, text)
		}
	}
	return config.Unknown, d.dialog.Errorf(fault.Command, "%q seems not to be in effect, but no two readings agree", s.Command())
}

// show returns the configuration as it stands, or "" if the device will not show it here.
func (t *transaction) show(ctx context.Context) (string, error) {
	d, commands := t.device, []string{t.device.platform.Configure.Show}
	if !d.modes.configuring() && d.platform.Configure.Enter == "" {
		commands = []string{d.platform.Config.Command, d.platform.Config.Otherwise}
	}
	for _, text := range commands {
		if text == "" {
			break
		}
		command := showCommand(d, text)
		isWhole := command.IsWhole
		command.Careful, command.IsWhole = true, func(output string) bool { return isWhole(output) || dialog.TrimBlankLines(output) == "" }
		if reply, err := d.exchange(ctx, command); err != nil || !isOnlyRefusal(d, reply.Output) {
			return dialog.TrimBlankLines(reply.Output), err
		}
	}
	return "", nil
}
