package dialog

import "time"

// habits is what has been learnt of this one device.
type habits struct {
	echo Echo
	// echoDelay is how long an echo may still come after a prompt, while echo is unknown.
	echoDelay   time.Duration
	echoesTwice bool // a console server echoes as well as the device

	passwordPrompt string // in words that no pattern knows
	lastCommand    string // that came back to a prompt
	lastEchoClean  bool   // nothing came between that and its echo
	redrawKnown    bool
	redraws        bool // prompt and command are drawn again after Enter
	pagerIsOff     bool // as far as we know
	pager          string
	pagerTakesLine bool // its key needs Enter

	givenName  string // the host name that a line last set
	formerName string // the name in the prompt before that took effect
}

// echoes returns how the device echoes: as the platform says, or else as it was seen to.
func (d *Dialog) echoes() Echo {
	if d.Facts.Echo != EchoUnknown {
		return d.Facts.Echo
	}
	return d.habits.echo
}

func (d *Dialog) learnEcho(echo Echo) { d.habits.echo = max(d.habits.echo, echo) }

// noteLateText takes a line that came between a prompt and the next echo. If it is
// the command before, that prompt was only the start of a redraw.
func (d *Dialog) noteLateText(line []byte) {
	if h := &d.habits; string(line) == h.lastCommand {
		h.redrawKnown, h.redraws = true, true
	}
}

// NoteLoginEcho takes whether the user name was echoed. That is only a hint,
// since the login may be another program than the command line.
func (d *Dialog) NoteLoginEcho(echoed bool) {
	if d.habits.echoDelay = 0; echoed {
		d.habits.echoDelay = d.Patience()
	}
}

// NotePasswordPrompt takes a request that has turned out to be for a password, so that it is known at enable.
func (d *Dialog) NotePasswordPrompt(text string) { d.habits.passwordPrompt = text }

// NotePagerOff takes whether the device accepted the commands that turn its pager off.
func (d *Dialog) NotePagerOff(off bool) { d.habits.pagerIsOff = off }
