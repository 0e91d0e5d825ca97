package lua

import (
	"fmt"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func testModule() module { return module{name: "test", call: runTest} }

// runTest runs a test at once. Its failure is recorded, and the script goes on.
func runTest(L *glua.LState) int {
	r, name, body := runOf(L), vm.CheckString(L, 1), vm.CheckFunction(L, 2)
	if r.env.TestFilter != nil && !r.env.TestFilter(name) {
		return 0
	}
	outcome, start := TestResult{Name: r.secrets.Mask(name)}, time.Now()
	r.skipReason = ""
	err := vm.Protect(L, func(L *glua.LState) { vm.Call(L, body) })
	if outcome.SkipReason, r.skipReason = r.skipReason, ""; err != nil && outcome.SkipReason == "" {
		outcome.Failure = r.publicError(err)
	}
	outcome.Duration = time.Since(start)
	r.report(func(result *Result) { result.Tests = append(result.Tests, outcome) })
	if outcome.SkipReason != "" {
		return 0
	}
	return vm.Return(L, glua.LBool(outcome.Failure == nil))
}

// testsError returns the error for a run in which tests failed, or nil.
func testsError(tests []TestResult) error {
	var failed []TestResult
	for _, test := range tests {
		if test.Failure != nil {
			failed = append(failed, test)
		}
	}
	if failed == nil {
		return nil
	}
	message := fmt.Sprintf("%d of %d tests failed", len(failed), len(tests))
	for _, test := range failed {
		message += fmt.Sprintf("\n%s: %s", test.Name, test.Failure.Message)
	}
	return &Error{Kind: failed[0].Failure.Kind, Message: message, sentinel: ErrTestFailed}
}
