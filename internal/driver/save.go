package driver

import (
	"context"
	"errors"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// Save makes the configuration outlast a restart, and answers what that asks.
func (d *Device) Save(ctx context.Context) error {
	save := &d.platform.Save
	switch {
	case save.Automatic:
		return nil
	case save.Command == "":
		return d.cannot("save the configuration")
	}
	if err := d.modes.readyWithPrivilege(ctx); err != nil {
		return err
	}
	if !save.InConfigure || d.modes.configuring() {
		return d.giveSaveCommand(ctx)
	}
	if _, err := d.modes.enterConfiguration(ctx); err != nil {
		return err
	}
	err := d.giveSaveCommand(ctx)
	if d.dialog.State() != dialog.Ready {
		return err
	}
	return errors.Join(err, d.modes.leaveConfiguration(ctx))
}

func (d *Device) giveSaveCommand(ctx context.Context) error {
	save := &d.platform.Save
	x := d.dialog.Exchange(dialog.Command{Text: save.Command, Careful: true, Answers: save.Answers, Consent: dialog.AgreeToDefaults})
	if err := d.await(ctx, x, max(save.Timeout, d.timeout)); err != nil {
		return err
	}
	if err := d.checkConfirmed(save.Command, x.Reply(), save.Done); err != nil {
		return err
	}
	if said := d.unknownWords(x.Reply().Remark); said != "" && save.Done == nil && !soundsSaved.MatchAnyLine(said) {
		d.warnf("to %q the device said %q, and platform %s does not know how a good save is worded", save.Command, said, d.platform.Name)
	}
	return nil
}

var soundsSaved = pattern.Lazy(`(?i)\b(?:ok|done|success\w*|succeeded|completed?)\b|\bsaved[.!]?$`)

// checkConfirmed judges the reply to a command whose failure must not go
// unnoticed, in whatever words it comes: if it says anything, a line must match success.
func (w *wire) checkConfirmed(command string, reply dialog.Reply, success *pattern.Pattern) error {
	if err := w.checkAccepted(command, reply.Output, dialog.AnyLine); err != nil {
		return err
	}
	if said := dialog.TrimBlankLines(reply.Output); success != nil && said != "" && !success.MatchAnyLine(said) {
		return w.dialog.Errorf(fault.Command, "the device did not confirm %q; it said %q", command, said)
	}
	return nil
}

// unknownWords returns a reply less the lines that the platform calls harmless.
func (d *Device) unknownWords(reply string) string {
	return dialog.TrimBlankLines(d.platform.Configure.Acknowledgements.ReplaceString(reply, ""))
}
