package driver_test

import (
	"errors"
	"net"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
)

// starved wakes late from each wait that runs out, as on an overloaded machine.
type starved struct{ net.Conn }

func (s starved) Read(p []byte) (int, error) {
	n, err := s.Conn.Read(p)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		time.Sleep(time.Second)
	}
	return n, err
}

func TestOurOwnDelayIsNotTheDevicesSilence(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ours, theirs := net.Pipe()
		f, typed := newFake(theirs), make(chan string)
		go func() {
			defer theirs.Close()
			time.Sleep(2 * time.Second) // after the wait for a greeting has run out, and before we wake
			go f.say(f.askName)
			keys := make([]byte, 64)
			n, _ := theirs.Read(keys)
			typed <- string(keys[:n])
		}()
		definition, err := platform.Load(f.platform)
		if err != nil {
			t.Fatal(err)
		}
		f.account.Platform = &definition.Platform
		go func() {
			session := expect.New(starved{ours}, expect.Options{})
			defer session.Close()
			_, _ = driver.Open(t.Context(), session, f.account) // It fails when the fake hangs up.
		}()
		if got := <-typed; got != username+"\r\n" {
			t.Errorf("the device's first keys were %q", got)
		}
		time.Sleep(time.Minute)
	})
}
