package runner

import (
	"testing"

	"github.com/teltool/teltool/internal/fault"
)

func TestHeldOutputHasALimit(t *testing.T) {
	full := spool{size: maxSpool}
	if _, err := full.WriteString("x"); fault.KindOf(err) != fault.Limit {
		t.Errorf("got %v", err)
	}
}
