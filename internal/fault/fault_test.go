package fault_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/teltool/teltool/internal/fault"
)

func TestKindOf(t *testing.T) {
	timeout := fault.Errorf(fault.Timeout, "silence")
	for _, test := range []struct {
		err  error
		want fault.Kind
	}{
		{fmt.Errorf("login: %w", timeout), fault.Timeout},
		{fault.Errorf(fault.Incomplete, "no end: %w", timeout), fault.Incomplete},
		{context.Canceled, fault.Cancelled},
		{context.DeadlineExceeded, fault.Timeout},
		{errors.New("oops"), fault.Script},
	} {
		if got := fault.KindOf(test.err); got != test.want {
			t.Errorf("KindOf(%v) = %s, want %s", test.err, got, test.want)
		}
	}
}
