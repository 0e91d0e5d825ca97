package driver

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// A transaction is one change, from entering configuration mode to leaving it.
type transaction struct {
	device  *Device
	options ChangeOptions
	lines   []string
	masked  []string // lines with their secrets masked, once maskedTogether has been called
	top     string   // the prompt of configuration mode, outside any section

	sent      []sent
	settled   int // how many of them are known not to be staged
	announced int // the number of the last line that BeforeSend was told of
	warnings  []string
}

// begin enters configuration mode, and makes sure that nobody else's edits are pending.
func (t *transaction) begin(ctx context.Context) error {
	d := t.device
	if err := d.modes.readyWithPrivilege(ctx); err != nil {
		return err
	}
	scriptEntered := d.modes.configuring() // Then what is pending is the script's own.
	said, err := d.modes.enterConfiguration(ctx)
	if err == nil && !scriptEntered {
		if err = t.checkNothingPending(ctx, said); err != nil && d.dialog.State() == dialog.Ready {
			_ = d.modes.leaveConfiguration(ctx) // The first failure is the one to report.
		}
	}
	if err == nil {
		t.top, d.unfinished = d.Prompt(), t
	}
	return err
}

func (t *transaction) checkNothingPending(ctx context.Context, saidOnEntry string) error {
	d, mode := t.device, &t.device.platform.Configure
	pending := func(evidence string) error {
		return d.dialog.Errorf(fault.Command, "someone's edits are waiting to be committed, and were left as they are: %q", evidence)
	}
	if lines := mode.Modified.Lines([]byte(saidOnEntry)); len(lines) > 0 {
		return pending(saidOnEntry[lines[0].Start:lines[0].End])
	}
	if mode.CommitWhen.MatchString(d.Prompt()) {
		return pending(d.Prompt())
	}
	if !mode.Shared {
		return nil
	}
	// A message could pass for an edit, but would not come twice.
	var edits string
	for range 2 {
		var err error
		switch edits, err = t.pendingEdits(ctx); {
		case isRefusal(err):
			return t.unproved(0, "whether others' edits are pending could not be checked: "+err.Error())
		case err != nil || edits == "":
			return err
		}
	}
	return pending(d.Redact(edits))
}

func (t *transaction) pendingEdits(ctx context.Context) (string, error) {
	d, command := t.device, t.device.platform.Configure.Pending
	reply, err := d.exchange(ctx, dialog.Command{Text: command, Careful: true})
	if err == nil {
		err = d.checkAccepted(command, reply.Output, dialog.RefusalLines)
	}
	return dialog.TrimBlankLines(reply.Output), err
}

func (t *transaction) apply(ctx context.Context, plan []config.Statement) (err error) {
	d, mode := t.device, &t.device.platform.Configure
	for len(plan) > 0 {
		s := plan[0]
		if mode.Enter != "" && mode.Prompt != nil && !d.modes.configuring() && !config.Abbreviates(s.Command(), mode.Enter) {
			return fmt.Errorf("%s%w", t.place(s.Number), d.dialog.Errorf(fault.Command, "%q was not sent, since the line before it left configuration mode", t.command(s)))
		}
		typed, err := t.send(ctx, s)
		err = t.maskQuoted(s, err)
		if errors.Is(err, dialog.ErrLateRefusal) && len(t.sent) > 0 {
			t.sent = t.sent[:len(t.sent)-1]
		}
		if err != nil && !t.passesOver(plan, err) {
			return fmt.Errorf("%s%w", t.place(s.Number), err)
		}
		if plan = plan[1:]; typed.LastNumber() > s.LastNumber() { // The device took later lines as text.
			if plan, err = d.platform.plan(t.lines[typed.LastNumber():], typed.LastNumber()+1); err != nil {
				return d.flawError(fault.Script, err)
			}
		}
	}
	if err := t.commit(ctx); err != nil {
		return err
	}
	if t.options.Hold {
		d.unfinished = nil
	} else if err := t.leave(ctx, d.modes.leaveConfiguration); err != nil {
		return err
	}
	t.settle(applied)
	return nil
}

// passesOver reports whether the change goes on although its next statement failed. It never
// does after one that may open a section, since the lines for that would land elsewhere.
func (t *transaction) passesOver(plan []config.Statement, failure error) bool {
	s := plan[0]
	if t.options.PassOver == nil || !isRefusal(failure) || t.device.dialog.State() != dialog.Ready || s.Opens || len(s.Lines) > 1 {
		return false
	}
	if len(plan) > 1 && t.device.platform.LeavesSection(plan[1].Command()) && indent(t.lines[plan[1].Number-1]) == indent(t.lines[s.Number-1]) {
		return false
	}
	return !t.device.platform.LeavesSection(s.Command()) && t.options.PassOver(s.Number, failure)
}

// LeavesSection goes by the words that vendors use for that.
func (p *Platform) LeavesSection(command string) bool {
	word, _, _ := strings.Cut(command, "-")
	return word == "exit" || word == "quit" || word == "next" || word == "end" || command == p.Configure.Leave
}

func indent(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// note records a statement that the device has taken, and what it did to those before it.
func (t *transaction) note(s sent) {
	mode := &t.device.platform.Configure
	if t.mustCommit() || t.device.modes.inAbortableBlock() {
		s.fate = staged
	}
	t.sent = append(t.sent, s)
	switch command := s.Command(); {
	case mode.Commit != "" && command == mode.Commit, mode.Commit == "" && (s.fate != staged || command == "next" || command == mode.Leave):
		t.settle(applied)
	case len(mode.Abort) > 0 && command == mode.Abort[len(mode.Abort)-1]:
		t.settle(discarded)
	case s.fate != staged, mode.Commit != "" && strings.HasPrefix(command, mode.Commit):
		t.settle(perhapsCommitted)
	}
}

// mustCommit reports whether lines that were taken still wait for a commit.
func (t *transaction) mustCommit() bool {
	d, mode := t.device, &t.device.platform.Configure
	if mode.CommitWhen != nil {
		return mode.CommitWhen.MatchString(d.Prompt())
	}
	return mode.Commit != "" && (mode.Prompt == nil || d.modes.configuring())
}

func (t *transaction) commit(ctx context.Context) error {
	if !t.mustCommit() {
		return nil
	}
	d, mode := t.device, &t.device.platform.Configure
	x := d.dialog.Exchange(t.changing(mode.Commit))
	err := d.await(ctx, x, d.timeout)
	if err == nil {
		// FRR words a good commit as it does an error.
		err = d.checkConfirmed(mode.Commit, dialog.Reply{Output: d.unknownWords(x.Reply().Output)}, mode.Committed)
	}
	said := d.unknownWords(x.Reply().Remark)
	switch {
	case err == nil && mode.CommitWhen.MatchString(d.Prompt()):
		return d.dialog.Errorf(fault.Command, "after %q the prompt still shows edits that are not committed; the device said %q", mode.Commit, said)
	case err == nil && said != "" && mode.Committed == nil && mode.CommitWhen == nil:
		// Edits that are still pending keep the device from leaving the mode, so that will tell.
		t.warn(0, d.dialog.Sprintf("to %q the device said %q", mode.Commit, said))
	case err == nil:
		t.settle(applied)
	case x.Entered() && !isRefusal(err) && fault.KindOf(err) != fault.Question:
		t.settle(perhapsCommitted)
	}
	return err
}

// changing returns a command that changes the device.
func (t *transaction) changing(text string) dialog.Command {
	command := dialog.Command{Text: text, Careful: true, AfterChange: len(t.sent) > 0}
	if t.options.Yes {
		command.Consent = dialog.Agree
	}
	return command
}

// discard gets out of a change that failed, and applies nothing more of it.
func (t *transaction) discard(ctx context.Context) error {
	d := t.device
	if t.mustCommit() {
		if err := d.modes.abort(ctx); err != nil {
			return err
		}
		t.settle(discarded)
	}
	if err := t.leave(ctx, d.modes.backOut); err != nil {
		return err
	}
	t.settle(discarded)
	return nil
}

// leave ends the transaction by way out, or by Leave once if no prompt tells the mode.
func (t *transaction) leave(ctx context.Context, wayOut func(context.Context) error) (err error) {
	d, mode := t.device, &t.device.platform.Configure
	if mode.Prompt == nil && mode.Leave != "" {
		err = d.modes.give(ctx, mode.Leave, nil)
	} else {
		err = wayOut(ctx)
	}
	if err == nil {
		d.unfinished = nil
	}
	return err
}

// warn adds a warning about a line, or about the whole change if number is 0.
func (t *transaction) warn(number int, text string) {
	text = t.place(number) + text
	t.warnings = append(t.warnings, text)
	t.device.Warn(text)
}

// unproved goes on with a warning where evidence is lacking, unless the change is strict.
func (t *transaction) unproved(number int, text string) error {
	if t.options.Strict {
		return fault.Errorf(fault.Command, "%s, and the change is strict", text)
	}
	t.warn(number, text)
	return nil
}
