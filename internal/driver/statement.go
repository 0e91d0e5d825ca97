package driver

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// send types a statement and judges the reply. It returns the statement as it
// was typed, which is longer if the device turned out to take text.
func (t *transaction) send(ctx context.Context, s config.Statement) (config.Statement, error) {
	d, before := t.device, t.device.Prompt()
	reply, entered, err := t.typeStatement(ctx, &s)
	if judgedByStatus := d.platform.Shell.Status != "" && d.platform.Configure.Verify != ""; err == nil && !judgedByStatus {
		err = d.checkAccepted(s.Command(), reply.Output, dialog.AnyLine)
	}
	if err != nil {
		if declined := fault.KindOf(err) == fault.Question; entered && !declined && !isRefusal(err) {
			t.sent = append(t.sent, sent{Statement: s, fate: unanswered})
			if t.mustCommit() {
				t.sent[len(t.sent)-1].fate = staged
			}
		}
		return s, err
	}
	movedIn := reply.Moved && d.Prompt() != t.top && d.modes.configuring() && !t.mustCommitChanged(before)
	effect, err := t.judge(ctx, s, reply, movedIn)
	if effect != config.NotInEffect {
		s.Opens = s.Opens || movedIn
		t.note(sent{Statement: s, unknown: effect == config.Unknown})
	}
	return s, err
}

// mustCommitChanged reports whether the prompt has gained or lost VRP's mark of uncommitted edits.
func (t *transaction) mustCommitChanged(before string) bool {
	mark := t.device.platform.Configure.CommitWhen
	return mark.MatchString(before) != mark.MatchString(t.device.Prompt())
}

// typeStatement returns what the device said after the last line, and whether any line got its Enter.
func (t *transaction) typeStatement(ctx context.Context, s *config.Statement) (reply dialog.Reply, entered bool, err error) {
	d, before := t.device, t.device.Prompt()
	for i := 0; i < len(s.Lines); i++ {
		if err := t.announce(*s); err != nil {
			return reply, entered, err
		}
		command := t.changing(s.Lines[i])
		command.AfterChange = command.AfterChange && i == 0
		command.IsText, command.Opens = reply.Ending == dialog.InText, len(s.Lines) > 1 && (i < len(s.Lines)-1 || reply.Ending == dialog.AtContinuation)
		if i == 0 && (s.Block != nil || len(s.Lines) == 1) {
			command.Invitation = t.invitations(s.Block)
		}
		x := d.dialog.Exchange(command)
		err = d.await(ctx, x, d.timeout)
		if reply, entered = x.Reply(), entered || x.Entered(); err != nil {
			return reply, entered, err
		}
		if reply.Ending == dialog.InText && len(s.Lines) == 1 {
			if err := t.extendToDelimiter(s, reply.Output); err != nil {
				return reply, true, err
			}
		}
		switch last := i == len(s.Lines)-1; {
		case last && reply.Ending != dialog.AtPrompt:
			return reply, true, d.dialog.Errorf(fault.Command, "the device waits for more of %q after its last line", s.Command())
		case last || reply.Ending != dialog.AtPrompt:
		case d.dialog.RefusalIn(reply.Output, dialog.AnyLine) != "":
			return reply, true, d.checkAccepted(s.Lines[i], reply.Output, dialog.AnyLine)
		case s.Block == nil || d.Prompt() == before || d.Prompt() == t.top: // IOS takes a certificate in a mode of its own.
			return reply, true, d.dialog.Errorf(fault.Command, "the device did not wait for the rest of %q; it said %q", s.Command(), dialog.TrimBlankLines(reply.Output))
		}
	}
	return reply, entered, nil
}

// announce tells BeforeSend of all of a statement's lines at once, so that it never stops one half way.
func (t *transaction) announce(s config.Statement) error {
	for t.announced = max(t.announced, s.Number-1); t.options.BeforeSend != nil && t.announced < s.LastNumber(); t.announced++ {
		if err := t.options.BeforeSend(t.line(s, t.announced+1-s.Number)); err != nil {
			return err
		}
	}
	return nil
}

// invitations returns what the device may say to show that it takes text.
func (t *transaction) invitations(block *config.Block) pattern.Set {
	general := t.device.platform.Configure.Invitations
	switch {
	case block == nil:
		return general
	case block.Ready == nil:
		return nil
	}
	return slices.Concat(pattern.Set{block.Ready}, general)
}

// extendToDelimiter adds to a statement the lines that the device has asked for as its text.
func (t *transaction) extendToDelimiter(s *config.Statement, invitation string) error {
	var delimiter string
	for _, p := range t.device.platform.Configure.Invitations {
		for line := range strings.Lines(invitation) {
			delimiter = max(delimiter, p.Group(strings.TrimSpace(line), "delimiter"))
		}
	}
	later := t.lines[s.Number:]
	last := slices.IndexFunc(later, func(line string) bool { return strings.Contains(line, delimiter) })
	if delimiter == "" || last < 0 {
		return t.device.dialog.Errorf(fault.Command, "%q asks for text, and no later line ends it: %q", s.Command(), dialog.TrimBlankLines(invitation))
	}
	s.Lines = slices.Concat(s.Lines, later[:last+1])
	return nil
}

// judge decides what a reply means that has no known refusal in it.
func (t *transaction) judge(ctx context.Context, s config.Statement, reply dialog.Reply, movedIn bool) (effect config.Effect, err error) {
	d := t.device
	said := d.unknownWords(reply.Output)
	words := d.dialog.Sprintf("to %q the device said %q", t.command(s), said)
	switch {
	case d.platform.Configure.Verify != "":
		effect, err = t.verify(ctx, s, said)
	case movedIn, d.unknownWords(reply.Remark) == "":
		effect = config.InEffect
	default:
		effect, err = t.readBack(ctx, s)
	}
	switch {
	case err != nil:
		return effect, err
	case effect == config.NotInEffect:
		return effect, fmt.Errorf("%w, and the configuration shows that it is not in effect", d.dialog.Refused(s.Command(), said))
	case effect == config.Unknown && said != "":
		return effect, t.unproved(s.Number, words+"; the configuration does not show whether it took effect")
	case said != "":
		t.warn(s.Number, words)
	}
	return effect, nil
}

// verify asks a shell for the status of the last line.
func (t *transaction) verify(ctx context.Context, s config.Statement, said string) (config.Effect, error) {
	d, mode := t.device, &t.device.platform.Configure
	reply, err := d.exchange(ctx, dialog.Command{Text: mode.Verify})
	switch status := dialog.TrimBlankLines(reply.Output); {
	case err != nil:
		return config.Unknown, err
	case mode.Verified.MatchAnyLine(status):
		return config.InEffect, nil
	case d.dialog.RefusalIn(said, dialog.AnyLine) != "":
		return config.NotInEffect, d.checkAccepted(s.Command(), said, dialog.AnyLine)
	default:
		return config.NotInEffect, d.dialog.Errorf(fault.Command, "%q failed with status %s: %q", s.Command(), status, said)
	}
}
