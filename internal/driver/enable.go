package driver

import (
	"context"

	"github.com/teltool/teltool/internal/fault"
)

// unprivileged reports whether the prompt shows that enable is needed, and it has not been tried.
func (d *Device) unprivileged() bool {
	return !d.triedEnable && d.platform.Enable.Command != "" && d.platform.Enable.Unprivileged.Match(view(d.prompt.text))
}

// wantsEnable reports whether to gain privilege at once. Without a secret that
// waits until it is needed, since a failed attempt may count against the account.
func (d *Device) wantsEnable() bool {
	unmarked := !d.triedEnable && d.platform.Enable.Command != "" && d.platform.Enable.Unprivileged == nil
	return d.options.Enable != "" && (unmarked || d.unprivileged())
}

// readyWithPrivilege is ready for a job that needs privilege.
func (d *Device) readyWithPrivilege(ctx context.Context) error {
	if err := d.ready(ctx); err != nil || !d.unprivileged() {
		return err
	}
	return d.enable(ctx)
}

// errNoEnableSecret is the failure of an enable that was only tried on the off chance.
var errNoEnableSecret = fault.Errorf(fault.Auth,
	"the device asks for an enable secret, and none was given; use --ask-enable, TELTOOL_ENABLE or an enable column")

// enable gains privilege, and then sets the session up, which may take privilege.
func (d *Device) enable(ctx context.Context) error {
	d.triedEnable = true
	e := escalation{device: d}
	facts, before := &d.platform.Enable, d.prompt.text
	output, err := d.exchange(ctx, exchange{command: facts.Command, intercept: e.atRequest})
	if err == nil && facts.Otherwise != "" && !e.sentSecret && d.refusalIn(output, linesOfRefusal) != "" {
		output, err = d.exchange(ctx, exchange{command: facts.Otherwise, intercept: e.atRequest})
	}
	if err != nil {
		return err
	}
	if d.prompt.text != before {
		d.enabledAt = d.prompt.text
	}
	if !e.sentSecret && d.platform.Config.Command == "" { // A device of no known make may have no such command.
		return d.setUp(ctx)
	}
	if facts.Unprivileged.Match(view(d.prompt.text)) || e.sentSecret && d.refusalIn(output, linesOfRefusal) != "" {
		if e.sentSecret {
			return d.errorf(fault.Auth, "the device refused the enable secret: %q", string(d.lastLine(view(output)).text))
		}
		return d.errorf(fault.Auth, "the device refused to raise the privilege with %q, the command of platform %s: %q",
			facts.Command, d.platform.Name, trimBlankLines(output))
	}
	return d.setUp(ctx)
}

// escalation answers what the enable command asks.
type escalation struct {
	device               *Device
	sentName, sentSecret bool
}

func (e *escalation) atRequest(tail line) move {
	d := e.device
	username, password := d.asksForUsername(tail.text), d.asksForPassword(tail.text)
	m := move{after: d.pauseFor(max(username, password))}
	switch {
	case username == not && password == not:
		return move{}
	case e.sentSecret || e.sentName && username != not:
		m.do = fail(fault.Errorf(fault.Auth, "the device refused the enable secret: it asked again"))
	case d.options.Enable == "" && !d.platform.Login.EmptyPassword:
		m.do = fail(errNoEnableSecret)
	case username != not:
		m.do = e.sender(d.options.Username, &e.sentName)
	default:
		m.do = e.sender(d.options.Enable, &e.sentSecret)
	}
	return m
}

func (e *escalation) sender(text string, sent *bool) func(context.Context) error {
	return func(ctx context.Context) error {
		*sent = true
		e.device.screen.Clear()
		return e.device.session.SendLine(ctx, text)
	}
}
