// Package report turns the results of a job into text, JSON, JUnit XML, HTML and alerts.
//
// A Result is data about one device. A Dispatcher gives each Result to every
// Reporter, and then the Summary. Reporters that print share a Console.
package report

import (
	"cmp"
	"errors"
	"time"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/lua"
)

// Status is how a device's job ended.
type Status string

// The statuses, as reports spell them.
const (
	OK      Status = "ok"
	Changed Status = "changed"
	Failed  Status = "failed"
	Skipped Status = "skipped"
)

// Result is the outcome for one device, or of a job that has no devices.
type Result struct {
	Name, Host string
	Platform   string // as which the device was opened, if it was
	ListedAs   string // the platform that the inventory or a flag gave it, which may be a file
	Status     Status
	Duration   time.Duration
	Warnings   []string
	Tests      []Test
	Change     *lua.Change       // nil unless the job changed the device, or tried to
	Fallback   *lua.UsedFallback // nil unless a login needed a fallback account
	Table      *lua.Table        // nil unless the job returned rows
	Commands   []CommandOutput   // what each command of exec gave, if a Reporter needs that
	Err        *lua.Error        // set if the status is Failed
	SkipReason string            // why, if the status is Skipped
	Output     Spool             // what the scripts printed
	Diff       *lua.Diff         // nil unless the job returned one, and a Reporter needs it

	// crash is the failure, if any, that is not that of a test.
	crash *lua.Error
}

// Test is the outcome of one test in one file.
type Test struct {
	File string
	lua.TestResult
}

// AddScript records how one of the job's scripts ended.
func (r *Result) AddScript(file string, outcome lua.Result, err error) {
	r.Warnings = append(r.Warnings, outcome.Warnings...)
	r.Change = cmp.Or(outcome.Change, r.Change)
	r.Fallback = cmp.Or(outcome.Fallback, r.Fallback)
	r.Platform, r.Diff = cmp.Or(outcome.Platform, r.Platform), cmp.Or(outcome.Diff, r.Diff)
	r.Table = r.Table.Append(outcome.Table)
	for _, test := range outcome.Tests {
		r.Tests = append(r.Tests, Test{file, test})
	}
	if err != nil {
		r.Fail(err)
	} else if outcome.Changed && r.Status == OK {
		r.Status = Changed
	}
}

// Fail records a failure. The first one gives the kind.
func (r *Result) Fail(err error) {
	r.Status, r.Err = Failed, joinFailure(r.Err, err)
	if !errors.Is(err, lua.ErrTestFailed) {
		r.crash = joinFailure(r.crash, err)
	}
}

func joinFailure(earlier *lua.Error, err error) *lua.Error {
	if earlier == nil {
		return &lua.Error{Kind: string(fault.KindOf(err)), Message: err.Error()}
	}
	return &lua.Error{Kind: earlier.Kind, Message: earlier.Message + "\n" + err.Error()}
}

// A Reporter is given each result as it comes, one at a time, and then the summary.
// It must not keep a Result.
type Reporter interface {
	Report(*Result) error
	Finish(*Summary) error
}
