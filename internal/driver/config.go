package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/secret"
)

const (
	defaultReadings = 2
	// MaxReadings is the most readings that may be asked to agree.
	MaxReadings = 10
	// spareReadings is how many more are taken, in case some are damaged.
	spareReadings = 4
	// maxRefusalSize is the size past which an output is not all a refusal.
	maxRefusalSize = 1 << 10
)

// ConfigOptions say what proves a configuration.
type ConfigOptions struct {
	// Readings is how many readings must agree. Zero means two.
	Readings int
	// Stored is an earlier configuration. A reading that equals it needs no second.
	Stored string
	// Redact masks the secrets in the result, before that is compared with Stored.
	Redact bool
}

// Config returns the whole configuration, ending in a line end, or fails.
func (d *Device) Config(ctx context.Context, options ConfigOptions) (string, error) {
	if d.platform.Config.Command == "" {
		return "", d.cannot("read the configuration")
	}
	if err := d.modes.readyWithPrivilege(ctx); err != nil {
		return "", err
	}
	text, err := readAllParts(ctx, d, options)
	if err == nil && options.Redact {
		text = d.Redact(text)
	}
	return text, err
}

// Redact returns a configuration with its secrets masked, and our own wherever they stand.
func (d *Device) Redact(text string) string {
	// A shorter password is too often a word of the configuration, such as the user's name.
	const minDistinctive = 8
	var own secret.Set
	for _, credential := range []string{d.options.Password, d.options.Enable} {
		if len(credential) >= minDistinctive {
			own.Add(credential)
		}
	}
	return own.Replace(d.platform.Syntax.Redact(text), config.Redacted)
}

// A reader reads a configuration until it has evidence for it.
type reader struct {
	device             *Device
	command, otherwise string
}

func (r *reader) readUntilProved(ctx context.Context, options ConfigOptions) (string, error) {
	d, wanted := r.device, cmp.Or(options.Readings, defaultReadings)
	readings := config.Readings{Syntax: &d.platform.Syntax, Logs: d.platform.Logs}
	var lastFlaw error
	for range wanted + spareReadings {
		reading, err := r.read(ctx)
		if _, isFlaw := errors.AsType[*config.Flaw](err); isFlaw && (lastFlaw == nil || lastFlaw.Error() != err.Error()) {
			lastFlaw = err // It may be damage, which the next reading will not have.
			continue
		}
		if err != nil {
			return "", d.flawError(fault.Incomplete, err)
		}
		if reading.IsClean() && r.isStored(reading.Text(), options) {
			return reading.Text(), nil
		}
		readings.Add(reading)
		if text, agreed := readings.Agreed(wanted); agreed {
			return text, nil
		}
		if text, volatile := readings.AgreedButForVolatile(); len(volatile) > 0 {
			d.warnf("%s line(s) differ in every reading, such as %q; list them in config.volatile of a platform file, or each backup will count as a change",
				strconv.Itoa(len(volatile)), d.Redact(volatile[0]))
			return text, nil
		}
	}
	if text, agreed := readings.AgreedBetweenLogs(wanted); agreed {
		d.warnf("log messages came during every reading of the configuration, and were left out; turn off logging to this line")
		return text, nil
	}
	return "", d.flawError(fault.Incomplete, cmp.Or(readings.Disagreement(), lastFlaw))
}

func (r *reader) isStored(text string, options ConfigOptions) bool {
	if options.Stored == "" {
		return false
	}
	if options.Redact {
		text = r.device.Redact(text)
	}
	return r.device.platform.Syntax.Same(text, options.Stored)
}

// read takes one reading, by another command or at another width if the first way will not do.
func (r *reader) read(ctx context.Context) (config.Reading, error) {
	d := r.device
	reading, err := r.readOnce(ctx)
	if (isRefusal(err) || hasFlaw(err, config.Hollow)) && r.otherwise != "" {
		first, firstErr := r.command, err
		r.command, r.otherwise = r.otherwise, ""
		if reading, err = r.readOnce(ctx); isRefusal(err) {
			if r.command = first; isRefusal(firstErr) {
				return reading, fmt.Errorf("%w; then %w", firstErr, err)
			}
			return reading, firstErr
		}
	}
	if hasFlaw(err, config.Folded) {
		switch changed, widthErr := d.width.change(ctx, d); {
		case widthErr != nil:
			return reading, widthErr
		case changed:
			return r.readOnce(ctx)
		}
	}
	return reading, err
}

func hasFlaw(err error, kind config.FlawKind) bool {
	flaw, isFlaw := errors.AsType[*config.Flaw](err)
	return isFlaw && flaw.Kind == kind
}

// readOnce is the only source of a configuration.
func (r *reader) readOnce(ctx context.Context) (config.Reading, error) {
	d, p := r.device, r.device.platform
	reply, err := d.exchange(ctx, showCommand(d, r.command))
	if err == nil && isOnlyRefusal(d, reply.Output) {
		err = d.checkAccepted(r.command, reply.Output, dialog.AnyLine)
	}
	if err != nil {
		return config.Reading{}, err
	}
	terminal := config.Terminal{Errors: p.Errors, Logs: p.Logs, Notices: p.Notices, Widths: d.width.suspects(d.options.Cols), Unfolded: d.width.earlier}
	reading, err := p.Syntax.Read(reply.Output, terminal)
	if err != nil || p.Config.Check == nil {
		return reading, err
	}
	if d.options.Interpreter == nil {
		return config.Reading{}, d.cannotCall(p.Config.Check)
	}
	whole, reason, err := d.options.Interpreter.Check(ctx, p.Config.Check, reading.Text())
	if err == nil && !whole {
		err = &config.Flaw{Reason: "the configuration is not whole: " + reason}
	}
	return reading, err
}

// showCommand returns a command that believes no prompt which may be a line of the configuration.
func showCommand(d *Device, text string) dialog.Command {
	syntax := &d.platform.Syntax
	return dialog.Command{
		Text:    text,
		Confirm: syntax.Ends == nil,
		IsWhole: func(output string) bool { return isOnlyRefusal(d, output) || syntax.MayBeWhole(output) },
	}
}

func isOnlyRefusal(d *Device, output string) bool {
	if len(output) > maxRefusalSize {
		return false
	}
	if free := d.platform.Syntax.FreeText(output); len(free) > 0 { // A banner may say anything.
		output = output[:free[0].Start]
	}
	return d.dialog.RefusalIn(output, dialog.RefusalLines) != ""
}
