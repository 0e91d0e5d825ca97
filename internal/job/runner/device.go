package runner

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/memory"
	"github.com/teltool/teltool/lua"
)

// runDevice does the job for one device, which may be nil, unless there is a reason to skip it.
func (r *Runner) runDevice(ctx context.Context, budget *memory.Budget, d *inventory.Device, skipReason string) (result *report.Result) {
	result = &report.Result{Name: r.Job.Name, Status: report.OK}
	if d != nil {
		result.Name, result.Host, result.ListedAs = d.Name, d.Host, d.Platform
	}
	if ctx.Err() != nil {
		skipReason = "the run was interrupted"
	}
	if result.SkipReason = skipReason; result.SkipReason != "" {
		result.Status = report.Skipped
		return result
	}
	start := time.Now()
	defer func() {
		if problem := recover(); problem != nil {
			result.Fail(fmt.Errorf("internal error: %v", problem))
		}
		result.Duration = time.Since(start)
	}()
	ctx, account := budget.Open(ctx)
	defer account.Close()
	if r.Deadline > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, r.Deadline, deadlineError(r.Deadline))
		defer cancel()
	}
	if err := r.runScripts(link.RememberRefusals(ctx), d, result); err != nil {
		result.Fail(withCancelCause(ctx, err))
	}
	return result
}

// runScripts puts the scripts' failures in result, and returns any other.
func (r *Runner) runScripts(ctx context.Context, d *inventory.Device, result *report.Result) error {
	env, err := r.envFor(ctx, d)
	if err != nil {
		return err
	}
	if r.Journal != nil {
		env.Journal = r.Journal(result.Name)
	}
	if env.Stdout == nil {
		env.Stdout = &result.Output
	}
	logs := deviceLogs{Logs: r.Logs, name: result.Name}
	if err := logs.open(&env); err != nil {
		return err
	}
	defer func() {
		if err := logs.close(); err != nil {
			result.Warnings = append(result.Warnings, "the log is not whole: "+err.Error())
		}
	}()
	for at, script := range r.Job.Scripts {
		if err := logs.record(&env, at); err != nil {
			return err
		}
		outcome, err := script.Run(ctx, env)
		result.AddScript(script.File, outcome, withCancelCause(ctx, err))
		// The next script would only offer the refused password again.
		if err != nil && (ctx.Err() != nil || fault.KindOf(err) == fault.Auth) {
			break
		}
	}
	if result.Err != nil {
		return nil
	}
	return result.Output.Err()
}

func (r *Runner) envFor(ctx context.Context, d *inventory.Device) (env lua.Env, err error) {
	env = r.Env
	env.Args, env.TestFilter = r.Job.Args, r.Job.TestFilter
	if r.Job.Params != nil {
		env.Params = r.Job.Params(d)
	}
	if d == nil {
		return env, nil
	}
	if r.Job.Secrets != nil {
		env.Secrets = r.Job.Secrets(d)
	}
	if r.Job.Backup != nil {
		if env.Backup, err = r.Job.Backup(d); err != nil {
			return env, err
		}
	}
	env.Target, err = r.targetFor(ctx, d)
	return env, err
}

// withCancelCause replaces "context canceled" or "context deadline exceeded" in err's
// message with the real cause.
func withCancelCause(ctx context.Context, err error) error {
	if err == nil || ctx.Err() == nil {
		return err
	}
	failure, ok := errors.AsType[*lua.Error](err)
	if !ok {
		failure = &lua.Error{Kind: string(fault.KindOf(err)), Message: err.Error()}
	}
	cause := "interrupted"
	if deadline, ok := errors.AsType[deadlineError](context.Cause(ctx)); ok {
		cause = deadline.Error()
	} else if fault.KindOf(context.Cause(ctx)) == fault.Limit {
		cause, failure.Kind = context.Cause(ctx).Error(), string(fault.Limit)
	}
	failure.Message = strings.ReplaceAll(failure.Message, ctx.Err().Error(), cause)
	return failure
}

// deadlineError reports that a device exceeded --deadline.
type deadlineError time.Duration

func (d deadlineError) Error() string {
	return fmt.Sprintf("the --deadline of %v passed", time.Duration(d))
}

func (deadlineError) Unwrap() error { return context.DeadlineExceeded }
