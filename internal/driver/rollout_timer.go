package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// An armedTimer is the Timer of one change. Its methods that only describe it take nil for none.
type armedTimer struct {
	Timer
	length  time.Duration // whole minutes, which every device can do
	name    string
	started time.Time // no later than the device started it
	running bool
}

// arm chooses the first timer that the device can use, and starts it if that goes before the change.
func (r *Rollout) arm(ctx context.Context, lines []string) error {
	if err := r.Device.modes.readyWithPrivilege(ctx); err != nil {
		return err
	}
	var obstacles []string
	for _, timer := range r.Device.platform.Rollout.Timers {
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
	if obstacle := t.obstacle(t.length, r.AllowReload); obstacle != "" {
		return obstacle, nil
	}
	if t.Held && r.Sessions.IsConsole() {
		return fmt.Sprintf("%q ends with the session, and a console has no second one to prove the change on", t.start()), nil
	}
	obstacle, err := r.Device.probe(ctx, t.Probes)
	if err != nil || obstacle != "" || !t.Reboots {
		return obstacle, err
	}
	return r.unsavedChanges(ctx)
}

// unsavedChanges says what a reboot would lose, or returns "".
func (r *Rollout) unsavedChanges(ctx context.Context) (string, error) {
	d, facts := r.Device, &r.Device.platform.Rollout
	reply, err := d.exchange(ctx, dialog.Command{Text: facts.Saved})
	if err != nil {
		return "", err
	}
	saved, err := d.platform.Tree(reply.Output)
	if err != nil || isOnlyRefusal(d, reply.Output) {
		return d.dialog.Sprintf("a reboot may lose unsaved changes, since %q shows no configuration", facts.Saved), nil //nolint:nilerr // It only rules this timer out.
	}
	unsaved := slices.DeleteFunc(d.differences(r.before.tree.CommandsTo(saved), r.before.tree), func(line Difference) bool {
		return facts.SavedDiffers.MatchString(firstLine(line.Text))
	})
	if len(unsaved) > 0 {
		return fmt.Sprintf("a reboot would lose unsaved changes, such as %s; save them first", unsaved[0]), nil
	}
	return "", nil
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func (r *Rollout) start(t *armedTimer, lines []string) (obstacle string, err error) {
	if line := t.firstUncovered(&r.Device.platform.Syntax, lines); line != "" {
		err = r.unproved(fmt.Sprintf("the device's timer does not take back %q; only this session can", r.Device.mask(line)))
	}
	if err == nil {
		err = r.note(StepArm, Line{})
	}
	if t.started = time.Now(); err != nil || len(t.Arm) == 0 {
		return "", err
	}
	if _, err = r.Device.takeSteps(r.work, t.fill(t.Arm...), t.Answers); isRefusal(err) {
		return err.Error(), nil
	}
	if t.running = true; err == nil {
		obstacle, err = r.Device.probe(r.work, t.Armed)
	}
	if err == nil && obstacle == "" {
		return "", nil
	}
	if cancelErr := r.cancel(t); cancelErr != nil && !isRefusal(cancelErr) {
		err = fmt.Errorf("%w; it may have been started%s", cmp.Or(err, cancelErr), t.outlook())
	}
	return obstacle, err
}

func newName() string { return "teltool" + strconv.FormatInt(time.Now().UnixMilli(), 36) }

func (t *armedTimer) firstUncovered(syntax *config.Syntax, lines []string) string {
	change, err := syntax.ParseChange(strings.Join(lines, "\n"))
	if len(t.Covers) == 0 || err != nil {
		return ""
	}
	for _, n := range change.Root.Children {
		if !t.Covers.MatchString(strings.TrimPrefix(n.Text, syntax.Negation+" ")) {
			return firstLine(n.Text)
		}
	}
	return ""
}

func (t *armedTimer) variant() Variant {
	v := t.Variant
	v.Enter, v.Commit = t.fill(v.Enter)[0], t.fill(v.Commit)[0]
	return v
}

// noteChange records whether sending the lines has started the timer.
func (t *armedTimer) noteChange(change Change, failure error) {
	if t.Commit != "" {
		t.running = len(change.Applied)+len(change.Uncertain) > 0 && (failure == nil || !t.Held)
	} else if t.Enter != "" {
		t.running = !errors.Is(failure, errNotBegun)
	}
}

// lastMoment leaves time to confirm in.
func (t *armedTimer) lastMoment() time.Time { return t.started.Add(t.length - 10*time.Second) }

func (t *armedTimer) fill(commands ...string) []string {
	if t == nil {
		return commands
	}
	minutes := int(t.length.Minutes())
	values := strings.NewReplacer("{name}", t.name, "{minutes}", strconv.Itoa(minutes), "{seconds}", strconv.Itoa(60*minutes),
		"{clock}", fmt.Sprintf("%02d:%02d:00", minutes/60, minutes%60))
	filled := make([]string, len(commands))
	for i, command := range commands {
		filled[i] = values.Replace(command)
	}
	return filled
}

func (t *armedTimer) answers() []Answer {
	if t == nil {
		return nil
	}
	return t.Answers
}

// outlook says what a timer that is still running will do, as the end of a message.
func (t *armedTimer) outlook() string {
	if t == nil || !t.running {
		return ""
	}
	action := "take the change back"
	if t.Reboots {
		action = "reboot it"
	}
	return fmt.Sprintf("; the device's timer should %s at about %s", action, t.started.Add(t.length).Format(time.TimeOnly))
}

// keep confirms the change, and proves that the timer was not quicker.
func (r *Rollout) keep() error {
	if r.timer == nil {
		return nil
	}
	err := r.note(StepConfirm, Line{})
	if err == nil {
		err = r.cancel(r.timer)
	}
	var now reading
	if err == nil {
		now, err = r.read(r.work, r.Device, r.after.text)
	}
	if err == nil && r.outcome.Changed && len(r.differencesIn(r.after)) > 0 && len(r.differencesIn(now)) == 0 {
		err = fault.Errorf(fault.Command, "the device has taken it back")
	}
	if err != nil {
		return fmt.Errorf("confirming the change: %w", err)
	}
	return nil
}

func (r *Rollout) cancel(t *armedTimer) error {
	if t == nil || !t.running {
		return nil
	}
	_, err := r.Device.takeSteps(r.work, t.fill(t.Keep...), t.Answers)
	t.running = err != nil
	return err
}
