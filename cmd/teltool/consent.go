package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/text/printable"
)

// A consent is needed by a job that is hard to take back. On a terminal, the job says
// what it will do and asks. Elsewhere it needs --yes.
type consent struct {
	given bool // by --yes
	// describe says what the job will do. If it returns "", there is nothing to ask about.
	describe func(context.Context, []*inventory.Device, *runner.Runner) (string, error)
}

// checkCanAsk refuses a job that needs an answer which nobody can give.
func (p *process) checkCanAsk(job string, c *consent) error {
	if file, ok := p.stdin.(*os.File); c == nil || c.given || ok && term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return fmt.Errorf("%s asks before it changes a device, and there is no terminal to ask on; add --yes", job)
}

// askFirst returns nil if the job may run.
func (p *process) askFirst(ctx context.Context, c *consent, devices []*inventory.Device, r *runner.Runner) error {
	if c == nil || c.given || len(devices) == 0 {
		return nil
	}
	what, err := c.describe(ctx, devices, r)
	if err != nil || what == "" {
		return err
	}
	fmt.Fprintf(p.stderr, "%s\nGo on? [y/N] ", printable.Text(strings.TrimRight(what, "\n")))
	answer, err := awaitLine(ctx, func() ([]byte, error) { return readLine(p.stdin) })
	if err != nil {
		fmt.Fprintln(p.stderr)
	}
	switch answer = strings.ToLower(strings.TrimSpace(answer)); {
	case ctx.Err() != nil:
		return failed(ctx.Err())
	case answer == "y", answer == "yes":
		return nil
	}
	return errors.New("the answer was not yes, so nothing was changed")
}
