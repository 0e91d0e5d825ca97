package rollout

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

// CheckTimer says why no device of the platform could have a timer of this length, if so.
func CheckTimer(p *driver.Platform, length time.Duration, allowReload bool) error {
	if len(p.Rollout.Timers) == 0 {
		return fault.Errorf(fault.Script, "platform %s has no timer that takes a change back", p.Name)
	}
	var obstacles []string
	for _, t := range p.Rollout.Timers {
		obstacle := ruledOut(t, length, allowReload)
		if obstacle == "" {
			return nil
		}
		obstacles = append(obstacles, obstacle)
	}
	return noTimer(obstacles)
}

// ruledOut says why no device could use a timer, or returns "".
func ruledOut(t driver.Timer, length time.Duration, allowReload bool) string {
	switch {
	case t.Max > 0 && length > t.Max:
		return fmt.Sprintf("%q runs for at most %v", startCommand(t), t.Max)
	case t.Reboots && !allowReload:
		return fmt.Sprintf("%q reboots the device, which needs --allow-reload", startCommand(t))
	}
	return ""
}

// startCommand returns the command that starts the timer, to name it by.
func startCommand(t driver.Timer) string {
	commands := append(slices.Clone(t.Arm), t.Commit, t.Enter)
	at := slices.IndexFunc(commands, func(command string) bool { return strings.Contains(command, "{") })
	name, _, _ := strings.Cut(commands[max(at, 0)], " {")
	return name
}

func noTimer(obstacles []string) error {
	return fault.Errorf(fault.Command, "no timer can be used: %s", strings.Join(slices.Compact(obstacles), "; "))
}

// arm chooses the first timer that the device can use, and starts it if that goes before the change.
func (r *Rollout) arm(ctx context.Context, lines []string) error {
	if err := r.Device.GainPrivilege(ctx); err != nil {
		return err
	}
	var obstacles []string
	for _, timer := range r.Device.Platform().Rollout.Timers {
		t := &armedTimer{Timer: timer, length: (r.Confirm + time.Minute - 1).Truncate(time.Minute), name: newName()}
		obstacle, err := r.obstacleTo(ctx, t)
		if err == nil && obstacle == "" {
			obstacle, err = r.start(t, lines)
		}
		if err != nil || obstacle == "" {
			r.timer = t
			return err
		}
		obstacles = append(obstacles, obstacle)
	}
	return noTimer(obstacles)
}

func (r *Rollout) obstacleTo(ctx context.Context, t *armedTimer) (string, error) {
	if obstacle := ruledOut(t.Timer, t.length, r.AllowReload); obstacle != "" {
		return obstacle, nil
	}
	if t.Held && r.Sessions.IsConsole() {
		return fmt.Sprintf("%q ends with the session, and a console has no second one to prove the change on", startCommand(t.Timer)), nil
	}
	obstacle, err := r.Device.Probe(ctx, t.Probes)
	if err != nil || obstacle != "" || !t.Reboots {
		return obstacle, err
	}
	return r.unsavedChanges(ctx)
}

// unsavedChanges says what a reboot would lose, or returns "".
func (r *Rollout) unsavedChanges(ctx context.Context) (string, error) {
	d, facts := r.Device, &r.Device.Platform().Rollout
	text, err := d.SavedConfig(ctx)
	if err != nil {
		return "", err
	}
	saved, err := d.Platform().Tree(text)
	if err != nil || text == "" {
		return fmt.Sprintf("a reboot may lose unsaved changes, since %q shows no configuration", d.Platform().Save.Show), nil //nolint:nilerr // It only rules this timer out.
	}
	unsaved := slices.DeleteFunc(r.differences(r.before.tree.CommandsTo(saved), r.before.tree), func(line Difference) bool {
		return facts.SavedDiffers.MatchString(firstLine(line.Text))
	})
	if len(unsaved) > 0 {
		return fmt.Sprintf("a reboot would lose unsaved changes, such as %s; save them first", unsaved[0]), nil
	}
	return "", nil
}
