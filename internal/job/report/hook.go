package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/child"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/printable"
)

const (
	defaultHookTimeout = time.Minute
	// maxHookTimeouts is how often a hook may hang before its other events are given up.
	maxHookTimeouts = 3
	// maxVariable keeps an event within what the system lets a program be given.
	maxVariable = 4000
	// maxListedHookErrors is how many of a hook's failures are told one by one.
	maxListedHookErrors = 5
)

// A Hook is a Reporter that runs a shell command for each device that ends with a
// status. Events wait until Finish, so the command delays no device, and finds the commit made.
type Hook struct {
	Flag, Command string
	On            Status // Changed or Failed
	Job           string
	Console       *Console
	Timeout       time.Duration // for each event; zero for a minute

	events []event
	inputs Spool
}

// An event is what a hook is told of one device.
type event struct {
	kind                 string
	name, host, platform string
	errorKind, message   string
	added, removed       int
	inputSize            int64 // of its part of the inputs
}

// Report queues the device's event, if it has one.
func (h *Hook) Report(r *Result) error {
	if r.Status != h.On || r.Err != nil && r.Err.Kind == string(fault.Cancelled) {
		return nil
	}
	e, changes := event{kind: "change", name: r.Name, host: r.Host, platform: r.Platform}, r.changes()
	if r.Err != nil {
		e.kind, e.errorKind, e.message = "failure", r.Err.Kind, fmt.Sprintf("%.*s", maxVariable, r.Err.Message)
	} else if r.wouldChange() {
		e.kind = "would-change"
	}
	e.added, e.removed = changes.Added, changes.Removed
	if changes.Unified != "" {
		before := h.inputs.size
		fmt.Fprintf(&h.inputs, "--- a/%s\n+++ b/%[1]s\n%s", printable.Line(r.Name), printable.Text(changes.Unified))
		e.inputSize = h.inputs.size - before
	}
	h.events = append(h.events, e)
	return h.inputs.Err()
}

// Finish runs the command for each event, one after another.
func (h *Hook) Finish(*Summary) error {
	defer h.inputs.discard()
	var failures []error
	inputs, timeouts := h.inputs.reader(), 0
	for at, e := range h.events {
		if timeouts == maxHookTimeouts {
			return errors.Join(h.summarize(failures), fmt.Errorf("%s keeps hanging, so it was not run for %s", h.Flag, Plural(len(h.events)-at, "more device")))
		}
		input := io.LimitReader(inputs, e.inputSize)
		err := h.run(e, input)
		_, _ = io.Copy(io.Discard, input) // whatever the command has not read
		if err != nil {
			failures = append(failures, fmt.Errorf("%s failed for %s: %w", h.Flag, printable.Line(e.name), err))
		}
		if errors.Is(err, errHookHung) {
			timeouts++
		}
	}
	return h.summarize(failures)
}

func (h *Hook) summarize(failures []error) error {
	if more := len(failures) - maxListedHookErrors; more > 0 {
		failures = append(failures[:maxListedHookErrors], fmt.Errorf("%s failed for %s", h.Flag, Plural(more, "more device")))
	}
	return errors.Join(failures...)
}

var errHookHung = errors.New("it was stopped")

func (h *Hook) run(e event, input io.Reader) error {
	timeout := cmp.Or(h.Timeout, defaultHookTimeout)
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	output := h.Console.Live("")
	defer h.Console.Flush()
	defer output.Close()
	cmd := child.Detach(child.Shell(ctx, h.Command))
	cmd.Env = append(child.EnvironWithout("TELTOOL_PASSWORD", "TELTOOL_ENABLE"), h.variables(e)...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = input, output, output
	switch err := child.Run(cmd); {
	case err != nil && ctx.Err() != nil:
		return fmt.Errorf("%w after %v", errHookHung, timeout)
	case !errors.Is(err, exec.ErrWaitDelay): // It may leave something running.
		return err
	}
	return nil
}

// variables holds the event. Nothing of it goes into the command's text.
func (h *Hook) variables(e event) (variables []string) {
	for name, value := range map[string]string{
		"EVENT": e.kind, "JOB": h.Job, "NAME": e.name, "HOST": e.host, "PLATFORM": e.platform,
		"ERROR_KIND": e.errorKind, "ERROR": child.Inert(e.message), "ADDED": strconv.Itoa(e.added), "REMOVED": strconv.Itoa(e.removed),
	} {
		variables = append(variables, "TELTOOL_"+name+"="+strings.TrimSpace(printable.Text(value)))
	}
	return variables
}
