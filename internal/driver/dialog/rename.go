package dialog

import (
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// setsHostName matches "hostname sw9", "set system host-name sw9;", `/system identity set name="sw9"` and their like.
var setsHostName = pattern.Lazy(`(?i)\b(?:host-?name|sysname|switchname|system-name|command_prompt|identity set name)[ =]+"?(?P<name>[^\s";]+)[";]*$`)

// noteHostName remembers a name that a line gives the device. Junos and IOS XR show
// it in the prompt only after the commit, and FortiOS after "end".
func (x *Exchange) noteHostName() {
	if x.Careful && !x.IsText && setsHostName.MatchString(x.Text) {
		x.dialog.habits.givenName = setsHostName.Group(x.Text, "name")
	}
}

// isRenamed reports whether p bears the name that this session gave the device, or, as
// after a rollback, the name that it had before. Only a command that changes something can bring that.
func (x *Exchange) isRenamed(p Prompt) bool {
	d, h := x.dialog, &x.dialog.habits
	if !x.Careful || h.givenName == "" || p.name == "" {
		return false
	}
	// What stands before the host's name stays, as in "admin@sw9" and "RP/0/RSP0/CPU0:sw9".
	before := d.prompt.name[:strings.LastIndexAny(d.prompt.name, "@:")+1]
	return p.name == before+h.givenName || p.name == h.formerName
}
