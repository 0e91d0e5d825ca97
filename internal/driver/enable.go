package driver

import (
	"context"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// errNoEnableSecret is the failure of an enable that was tried in case it needs none.
var errNoEnableSecret = fault.Errorf(fault.Auth,
	"the device asks for an enable secret, and none was given; use --ask-enable, TELTOOL_ENABLE or an enable column")

// unprivileged reports whether the prompt shows that enable is needed, and it has not been tried.
func (m *modes) unprivileged() bool {
	facts := &m.device.platform.Enable
	return !m.triedEnable && facts.Command != "" && facts.Unprivileged.MatchString(m.device.Prompt())
}

// wantsEnable reports whether to gain privilege at once. Without a secret that
// waits until it is needed, since a failed attempt may count against the account.
func (m *modes) wantsEnable() bool {
	facts := &m.device.platform.Enable
	unmarked := !m.triedEnable && facts.Command != "" && facts.Unprivileged == nil
	return m.device.options.Enable != "" && (unmarked || m.unprivileged())
}

func (m *modes) enableIfWanted(ctx context.Context) error {
	if !m.wantsEnable() {
		return nil
	}
	return m.enable(ctx)
}

// readyWithPrivilege is Device.ready for a job that needs privilege.
func (m *modes) readyWithPrivilege(ctx context.Context) error {
	if err := m.device.ready(ctx); err != nil || !m.unprivileged() {
		return err
	}
	return m.enable(ctx)
}

// enable gains privilege, and then sets the session up, which may take privilege.
func (m *modes) enable(ctx context.Context) error {
	m.triedEnable = true
	d, facts := m.device, &m.device.platform.Enable
	e, before := escalation{device: d}, d.Prompt()
	refused := func(r dialog.Reply) bool { return d.dialog.RefusalIn(r.Output, dialog.RefusalLines) != "" }
	reply, err := d.exchange(ctx, dialog.Command{Text: facts.Command, Answers: facts.Answers, Intercept: e.atRequest})
	if err == nil && facts.Otherwise != "" && !e.sentSecret && refused(reply) {
		reply, err = d.exchange(ctx, dialog.Command{Text: facts.Otherwise, Answers: facts.Answers, Intercept: e.atRequest})
	}
	if err != nil {
		return err
	}
	if d.Prompt() != before {
		m.home = d.Prompt()
	}
	switch stillUnprivileged := facts.Unprivileged.MatchString(d.Prompt()); {
	case e.sentSecret && (stillUnprivileged || refused(reply)):
		return d.dialog.Errorf(fault.Auth, "the device refused the enable secret: %q", string(d.dialog.LastLine([]byte(reply.Output)).Text))
	case stillUnprivileged && d.platform.Config.Command != "": // A device of no known make may have no such command.
		return d.dialog.Errorf(fault.Auth, "the device refused to raise the privilege with %q, the command of platform %s: %q",
			facts.Command, d.platform.Name, dialog.TrimBlankLines(reply.Output))
	}
	_, err = d.setUp(ctx)
	return err
}

// escalation answers what the enable command asks.
type escalation struct {
	device               *Device
	sentName, sentSecret bool
}

func (e *escalation) atRequest(tail dialog.Line) dialog.Move {
	d := e.device
	request := d.dialog.RequestIn(tail.Text)
	m := dialog.Move{After: d.dialog.Doubt(request)}
	switch asksName := request.For == dialog.Username; {
	case !asksName && request.For != dialog.Password:
		return dialog.Move{}
	case e.sentSecret || e.sentName && asksName:
		m.Do = d.dialog.Fail(fault.Errorf(fault.Auth, "the device refused the enable secret: it asked again"))
	case d.options.Enable == "" && !d.platform.Login.EmptyPassword:
		m.Do = d.dialog.Fail(errNoEnableSecret)
	case asksName:
		m.Do = e.sender(d.options.Username, &e.sentName)
	default:
		m.Do = e.sender(d.options.Enable, &e.sentSecret)
	}
	return m
}

func (e *escalation) sender(text string, sent *bool) func() {
	return func() {
		*sent = true
		e.device.dialog.Screen().Clear()
		e.device.dialog.Enter(text)
	}
}
