// Package learn finds out how to back up a device that no platform describes. It types only
// commands that show something, and takes nothing for a configuration without evidence.
package learn

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// pagerSilence is how long a device must stand at a line, before that is looked at as a pager.
	pagerSilence = 2 * time.Second
	maxPagers    = 3
	maxReadings  = 6
	maxVolatile  = 32
)

// A Result is what has been learnt of a device.
type Result struct {
	File   string   // the text of a platform file
	Config string   // the configuration, which a backup by that file must give too
	Doubts []string // what could not be learnt, and makes a backup less sure
}

// A student is a device, and what has been learnt of it so far.
type student struct {
	driver.Study
	base *driver.Platform
	facts
	doubts []string
}

func newStudent(d *driver.Device) *student {
	return &student{Study: driver.Study{Device: d}, base: d.Platform()}
}

// Platform learns the platform of a device that has been opened as generic.
// If command is empty, it tries the usual ones.
func Platform(ctx context.Context, d *driver.Device, command string) (Result, error) {
	s := newStudent(d)
	defer s.Assume(s.base)
	if isConfiguring.MatchString(d.Prompt()) {
		return Result{}, fault.Errorf(fault.Command, "the prompt %q is that of a configuration mode; leave it first", d.Prompt())
	}
	if err := s.learnHabits(ctx); err != nil {
		return Result{}, err
	}
	first, err := s.findCommand(ctx, command)
	if err != nil {
		return Result{}, err
	}
	text, err := s.learnVolatile(ctx, first)
	if err != nil {
		return Result{}, err
	}
	s.noteDoubts(text)
	return Result{File: s.file(s.Pager() != ""), Config: text, Doubts: s.doubts}, nil
}

// Config is Device.Config with a command that the platform does not know, whose markers it finds in a first reading.
// An end marker that the stored configuration has is demanded. The device keeps what is learnt of volatile lines.
// A new configuration whose end cannot be proved brings a warning, or an error if strict.
func Config(ctx context.Context, d *driver.Device, command string, options driver.ConfigOptions, strict bool) (string, error) {
	if command == "" || command == d.Platform().Config.Command {
		return d.Config(ctx, options)
	}
	s := newStudent(d)
	defer func() { s.Assume((&facts{volatile: s.volatile}).onto(s.base)) }()
	err := s.GainPrivilege(ctx)
	if s.base.Config.Command == "" && err == nil {
		err = s.learnHabits(ctx)
	}
	if err == nil {
		_, err = s.findCommand(ctx, command)
	}
	if err != nil {
		return "", err
	}
	if stored := markersOf(options.Stored); s.ends == "" && stored.ends != "" {
		s.ends, s.trailer = stored.ends, stored.trailer
		s.Assume(s.onto(s.base))
	}
	text, err := d.Config(ctx, options)
	if err != nil || s.provesEnd() || d.Platform().Syntax.Same(text, options.Stored) {
		return text, err
	}
	if strict {
		return "", fault.Errorf(fault.Incomplete, "%s", noEndMarker)
	}
	s.Warn(noEndMarker)
	return text, nil
}

// learnHabits gains privilege, and learns the prompt and the words of a refusal.
func (s *student) learnHabits(ctx context.Context) error {
	hopeful := *s.base
	hopeful.Enable.Unprivileged = pattern.Lazy(unprivilegedPrompt)
	s.Assume(&hopeful)
	if err := s.GainPrivilege(ctx); err != nil {
		return err
	}
	if s.prompt = promptPattern(s.Prompt()); strings.HasSuffix(s.Prompt(), "#") {
		s.unprivileged = unprivilegedPrompt
	}
	output, err := s.run(ctx, nonsense)
	if errors.Is(err, dialog.ErrRefused) {
		return nil
	}
	if s.refusal = refusalPattern(output); s.refusal == "" {
		s.doubts = append(s.doubts, "the device did not refuse an unknown command in words, so a refusal may pass for output")
	}
	return err
}

// run runs a command, and again if it stops at a pager that has to be learnt first.
// It is never taken for one that only reads, so any question of its is declined.
func (s *student) run(ctx context.Context, command string) (string, error) {
	for silence := min(pagerSilence, s.Timeout()); ; {
		p := s.onto(s.base)
		p.Config.Command = ""
		s.Assume(p)
		output, err := s.Run(ctx, command, driver.RunOptions{Timeout: silence})
		if !errors.Is(err, expect.ErrTimeout) && fault.KindOf(err) != fault.Question {
			return output, err
		}
		switch pager := pagerPattern(s.Waiting(), s.Pager()); {
		case pager != "" && len(s.pagers) < maxPagers && !slices.Contains(s.pagers, pager):
			s.pagers = append(s.pagers, pager)
		case silence < s.Timeout() && errors.Is(err, expect.ErrTimeout): // It may only be slow.
			silence = s.Timeout()
		default:
			return "", err
		}
	}
}

// findCommand finds the command and its markers, and returns its first reading.
func (s *student) findCommand(ctx context.Context, chosen string) (config.Reading, error) {
	commands := []string{chosen}
	if chosen == "" {
		commands = commandsAt(s.Prompt())
	}
	var reasons []string
	for _, command := range commands {
		output, err := s.run(ctx, command)
		switch refused := errors.Is(err, dialog.ErrRefused); {
		case refused && chosen == "" && !deniesAccess.MatchString(err.Error()):
			continue
		case err != nil: // After a denial, the next command might show only the saved configuration.
			return config.Reading{}, err
		}
		m := markersOf(output)
		if err := checkIsConfiguration(output, m, chosen != ""); err != nil {
			if reasons = append(reasons, fmt.Sprintf("%q: %v", command, err)); len(output) < maxDenialLen && deniesAccess.MatchString(output) {
				reasons[len(reasons)-1] += "; the account may lack the privilege"
				break
			}
			continue
		}
		if command == bareShow && chosen == "" && m.grammar != config.Sections {
			continue
		}
		s.command, s.markers, s.volatile = command, m, timestampsIn(output)
		return s.check(output)
	}
	if chosen != "" {
		return config.Reading{}, fault.Errorf(fault.Incomplete, "%s", strings.Join(reasons, "; "))
	}
	return config.Reading{}, fault.Errorf(fault.Incomplete, "%s",
		strings.Join(slices.Concat([]string{"no usual command shows a configuration"}, reasons, []string{"name one with --command"}), "; "))
}

// check judges an output by what has been learnt, and drives the device by that.
func (s *student) check(output string) (config.Reading, error) {
	p := s.onto(s.base)
	s.Assume(p)
	reading, err := p.Syntax.Read(output, terminalOf(p))
	if flaw, isFlaw := errors.AsType[*config.Flaw](err); isFlaw {
		flaw.Text = s.Redact(flaw.Text[:min(len(flaw.Text), maxShapeLen)])
		err = fault.Errorf(fault.Incomplete, "%q: %w", s.command, flaw)
	}
	return reading, err
}

// learnVolatile reads until two readings agree, or until the lines that differ are shown to change by themselves.
func (s *student) learnVolatile(ctx context.Context, first config.Reading) (string, error) {
	p := s.Platform()
	readings, previous := config.Readings{Syntax: &p.Syntax, Logs: p.Logs}, first
	readings.Add(first)
	for range maxReadings - 1 {
		output, err := s.Run(ctx, s.command, driver.RunOptions{})
		if err != nil {
			return "", err
		}
		reading, err := s.check(output)
		if err != nil {
			return "", err
		}
		readings.Add(reading)
		if text, agreed := readings.Agreed(2); agreed {
			return text, nil
		}
		if text, volatile := readings.AgreedButForVolatile(); len(volatile) > 0 {
			return text, s.addVolatile(p.Syntax.Comparable(previous.Text()), p.Syntax.Comparable(text))
		}
		previous = reading
	}
	if text, agreed := readings.AgreedBetweenLogs(2); agreed {
		return text, nil
	}
	return "", fault.Errorf(fault.Incomplete, "%s", s.Redact(readings.Disagreement().Error()))
}

// addVolatile takes two readings that have as many lines.
func (s *student) addVolatile(earlier, later string) error {
	others := strings.Split(later, "\n")
	for at, line := range strings.Split(earlier, "\n") {
		if line == others[at] {
			continue
		}
		switch volatile := volatilePattern(line, others[at], s.Redact); {
		case slices.Contains(s.volatile, volatile):
		case volatile == "" || len(s.volatile) == maxVolatile:
			return fault.Errorf(fault.Incomplete, "line %d of the configuration differs in every reading, and no pattern for it was found", at+1)
		default:
			if s.volatile = append(s.volatile, volatile); namesSecret.MatchString(volatile) { // FortiOS salts each anew.
				s.secrets = append(s.secrets, volatile)
			}
		}
	}
	return nil
}

const noEndMarker = "the configuration has no end marker, so one that stops early at the same line in two readings would pass for whole"

var (
	namesSecret  = pattern.Lazy(`(?i)key|passw|secret|community`)
	hiddenSecret = pattern.Lazy(`(?i)(key|passw|secret|community).* "?\*{4,}`)
)

func (s *student) noteDoubts(text string) {
	for _, doubt := range []struct {
		holds bool
		text  string
	}{
		{!s.provesEnd(), noEndMarker},
		{hiddenSecret.MatchAnyLine(text), "the device shows stars in place of some secrets, so a backup cannot bring those back"},
		{pattern.Lazy(unprivilegedPrompt).MatchString(s.Prompt()), "enable did not change the prompt; if the device has higher privileges, they may show more"},
	} {
		if doubt.holds {
			s.doubts = append(s.doubts, doubt.text)
		}
	}
}
