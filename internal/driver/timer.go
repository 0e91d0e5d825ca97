package driver

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// A Timer is a device's own way to take a change back unless it is confirmed in time. It starts
// with Arm, or else with the Variant's Commit, or else its Enter. In commands, {minutes}, {seconds}
// and {clock} stand for its length, and {name} for a name that is new each time.
type Timer struct {
	Variant
	Arm     []string // given before the change
	Armed   []Probe  // prove that Arm has worked
	Keep    []string // cancels the timer, and keeps the change
	Revert  []string // takes the change back now; without it, that is computed
	Answers []Answer // for the questions of Arm, Keep and Revert

	Max     time.Duration
	Reboots bool
	// Held says that the timer belongs to the session, which must stay in configuration mode.
	Held bool
	// Covers, if set, matches the lines at the top that the timer takes back. Others stay.
	Covers pattern.Set
}

// CheckTimer says why no device of the platform could have a timer of this length, if so.
func (p *Platform) CheckTimer(length time.Duration, allowReload bool) error {
	if len(p.Rollout.Timers) == 0 {
		return fault.Errorf(fault.Script, "platform %s has no timer that takes a change back", p.Name)
	}
	var obstacles []string
	for _, t := range p.Rollout.Timers {
		obstacle := t.obstacle(length, allowReload)
		if obstacle == "" {
			return nil
		}
		obstacles = append(obstacles, obstacle)
	}
	return noTimer(obstacles)
}

func (t *Timer) obstacle(length time.Duration, allowReload bool) string {
	switch {
	case t.Max > 0 && length > t.Max:
		return fmt.Sprintf("%q runs for at most %v", t.start(), t.Max)
	case t.Reboots && !allowReload:
		return fmt.Sprintf("%q reboots the device, which needs --allow-reload", t.start())
	}
	return ""
}

// start returns the command that starts the timer, to name it by.
func (t *Timer) start() string {
	commands := append(slices.Clone(t.Arm), t.Commit, t.Enter)
	at := slices.IndexFunc(commands, func(command string) bool { return strings.Contains(command, "{") })
	name, _, _ := strings.Cut(commands[max(at, 0)], " {")
	return name
}

func noTimer(obstacles []string) error {
	return fault.Errorf(fault.Command, "no timer can be used: %s", strings.Join(slices.Compact(obstacles), "; "))
}
