//go:build unix

package inventory

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/fault"
)

func TestAHungCommandIsEndedWithItsChildren(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(fifo, 0o600); err != nil {
		t.Fatal(err)
	}
	keys := NewKeyring(os.Getenv, Fallback{Command: "sleep 600 >" + fifo + " & wait"}, Fallback{})
	keys.Timeout = 500 * time.Millisecond
	device, failure := mustRead(t, "f.csv", "host\na\n")[0], make(chan error)
	go func() {
		_, _, err := keys.Lookup(t.Context(), device)
		failure <- err
	}()
	if child, err := os.Open(fifo); err == nil {
		_, _ = io.Copy(io.Discard, child) // until the child is gone
		child.Close()
	}
	if err := <-failure; fault.KindOf(err) != fault.Auth || !strings.Contains(err.Error(), "did not finish within 500ms") {
		t.Errorf("got %v", err)
	}
}

func TestHungCommandsHoldUpNoOther(t *testing.T) {
	t.Parallel()
	keys, device := NewKeyring(os.Getenv, Fallback{}, Fallback{}), mustRead(t, "f.csv", "host\na\n")[0]
	keys.Timeout, keys.commands = time.Hour, make(chan struct{})
	go keys.run(t.Context(), device, "password", "sleep 600") //nolint:errcheck // It ends with the test.
	<-keys.commands                                           // It takes a place,
	keys.commands <- struct{}{}                               // and gives it back while it still runs.
}
