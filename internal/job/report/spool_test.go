package report

import (
	"io"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/fault"
)

func TestHeldOutputHasALimit(t *testing.T) {
	full := Spool{size: maxSpool}
	if _, err := io.WriteString(&full, "x"); fault.KindOf(err) != fault.Limit {
		t.Errorf("got %v", err)
	}
}

func TestLargeOutputIsNotHeldInMemory(t *testing.T) {
	want := strings.Repeat("0123456789\n", spoolMemory/4)
	var s Spool
	defer s.discard()
	for line := range strings.Lines(want) {
		_, err := io.WriteString(&s, line)
		must(t, err)
	}
	if len(s.head) > spoolMemory {
		t.Errorf("%d bytes are in memory", len(s.head))
	}
	got, err := io.ReadAll(s.reader())
	must(t, err)
	wantText(t, string(got), want)
}
