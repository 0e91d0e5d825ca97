package rollout

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

// An armedTimer is the Timer of one change. Its methods that only describe it take nil for none.
type armedTimer struct {
	driver.Timer
	length  time.Duration // whole minutes, which every device can do
	name    string
	started time.Time // no later than the device started it
	running bool
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func (r *Rollout) start(t *armedTimer, lines []string) (obstacle string, err error) {
	if line := t.firstUncovered(&r.Device.Platform().Syntax, lines); line != "" {
		err = r.unproved(fmt.Sprintf("the device's timer does not take back %q; only this session can", r.Device.Mask(line)))
	}
	if err == nil {
		err = r.note(StepArm, t.journalLine())
	}
	if t.started = time.Now(); err != nil || len(t.Arm) == 0 {
		return "", err
	}
	if _, err = r.Device.RunSteps(r.work, t.fill(t.Arm...), t.Answers); isRefusal(err) {
		return err.Error(), nil
	}
	if t.running = true; err == nil {
		obstacle, err = r.Device.Probe(r.work, t.Armed)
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

func (t *armedTimer) variant() driver.Variant {
	v := t.Variant
	v.Enter, v.Commit = t.fill(v.Enter)[0], t.fill(v.Commit)[0]
	return v
}

func (t *armedTimer) journalLine() driver.Line {
	if t.Held {
		return driver.Line{}
	}
	return driver.Line{Text: t.length.String()}
}

// noteChange records whether sending the lines has started the timer.
func (t *armedTimer) noteChange(change driver.Change, failure error) {
	if t.Commit != "" {
		t.running = len(change.Applied)+len(change.Uncertain) > 0 && (failure == nil || !t.Held)
	} else if t.Enter != "" {
		t.running = !errors.Is(failure, driver.ErrNotBegun)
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

func (t *armedTimer) answers() []driver.Answer {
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
	err := r.note(StepConfirm, driver.Line{})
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
	_, err := r.Device.RunSteps(r.work, t.fill(t.Keep...), t.Answers)
	t.running = err != nil
	return err
}
