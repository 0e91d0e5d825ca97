package rollout_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/rollout"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/serve/simulator"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/lua"
)

const ntp = "ntp server 192.0.2.9"

// A testSwitch is a simulated device. It is the Sessions and the Journal of its rollouts.
type testSwitch struct {
	t      *testing.T
	target lua.Target
	steps  []rollout.Step
}

func newSwitch(t *testing.T) *testSwitch {
	t.Parallel()
	fleet, err := simulator.Start(t.Context(), simulator.Options{Platforms: []string{"cisco_ios"}})
	peertest.Check(t, err)
	t.Cleanup(func() { fleet.Close() })
	return &testSwitch{t: t, target: fleet.Targets()[0]}
}

func (*testSwitch) IsConsole() bool { return false }

func (s *testSwitch) Second(ctx context.Context) (*driver.Device, error) {
	to, options := s.target, endpoint.Defaults()
	d, err := link.DialDevice(ctx, transport.Request{Host: to.Host, Port: to.Port, Options: &options},
		link.Account{Platform: to.Platform, Username: to.Username, Password: to.Password, Enable: to.Enable}, link.Config{Secrets: new(secret.Set)})
	if err != nil {
		return nil, err
	}
	s.t.Cleanup(func() { d.Link.Close() })
	return d.Device, nil
}

func (s *testSwitch) Again(ctx context.Context, _ bool) (*driver.Device, error) { return s.Second(ctx) }

func (*testSwitch) Before(string) error { return nil }

func (s *testSwitch) Note(step rollout.Step, _ driver.Line) error {
	s.steps = append(s.steps, step)
	return nil
}

func (s *testSwitch) logIn() *driver.Device {
	d, err := s.Second(s.t.Context())
	peertest.Check(s.t, err)
	return d
}

func (s *testSwitch) newRollout() *rollout.Rollout {
	return &rollout.Rollout{Device: s.logIn(), Sessions: s, Journal: s, Rollback: true, Save: true}
}

func (s *testSwitch) config() string {
	text, err := s.logIn().Config(s.t.Context(), driver.ConfigOptions{})
	peertest.Check(s.t, err)
	return text
}

// want checks the steps since the last call, and whether the device has the line ntp.
func (s *testSwitch) want(hasNTP bool, steps ...rollout.Step) {
	s.t.Helper()
	if has := strings.Contains(s.config(), ntp); has != hasNTP || !slices.Equal(s.steps, steps) {
		s.t.Errorf("after %v the line is there: %v; want %v and %v", s.steps, has, steps, hasNTP)
	}
	s.steps = nil
}

func TestApplySendsOnlyWhatIsMissing(t *testing.T) {
	s := newSwitch(t)
	apply := func(check bool) rollout.Outcome {
		r := s.newRollout()
		r.Check = check
		outcome, err := r.Apply(t.Context(), []string{"hostname sw1", ntp}, nil)
		peertest.Check(t, err)
		return outcome
	}
	if got := apply(true); !got.Changed || !slices.Equal(got.Commands, []string{ntp}) {
		t.Errorf("a check gave %+v", got)
	}
	s.want(false)
	if got := apply(false); !got.Changed || !got.Saved {
		t.Errorf("the change gave %+v", got)
	}
	s.want(true, rollout.StepSend, rollout.StepCheck, rollout.StepSave)
	if got := apply(false); got.Changed {
		t.Errorf("the same change again gave %+v", got)
	}
	s.want(true)
}

func TestRefusedLineUndoesThoseBeforeIt(t *testing.T) {
	s := newSwitch(t)
	if got, err := s.newRollout().Push(t.Context(), []string{ntp, "no such command"}); err == nil || !got.RolledBack || got.Saved {
		t.Errorf("got %+v, %v", got, err)
	}
	s.want(false, rollout.StepSend, rollout.StepSend, rollout.StepUndo)
}

func TestChangeThatFailsItsTestsIsUndoneAndNotSaved(t *testing.T) {
	s, failure := newSwitch(t), errors.New("no uplink")
	r := s.newRollout()
	r.Verify = func(context.Context, *driver.Device) error { return failure }
	if got, err := r.Apply(t.Context(), []string{ntp}, nil); !errors.Is(err, failure) || !got.RolledBack {
		t.Errorf("got %+v, %v", got, err)
	}
	s.want(false, rollout.StepSend, rollout.StepCheck, rollout.StepUndo)
}

func TestRestoreRemovesWhatTheBackupLacks(t *testing.T) {
	s := newSwitch(t)
	backup := s.config()
	_, err := s.logIn().Configure(t.Context(), []string{ntp}, driver.ChangeOptions{})
	peertest.Check(t, err)
	if got, err := s.newRollout().Restore(t.Context(), backup); err != nil || !slices.Equal(got.Commands, []string{"no " + ntp}) {
		t.Errorf("got %+v, %v", got, err)
	}
	s.want(false, rollout.StepSend, rollout.StepCheck, rollout.StepSave)
}
