package pty

import (
	"errors"
	"os"
	"testing"
	"time"

	creack "github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/peertest"
)

func TestDeadlinesWorkAfterAResize(t *testing.T) {
	master, slave, err := creack.Open()
	peertest.Check(t, err)
	defer slave.Close()
	master, err = Pollable(master)
	peertest.Check(t, err)
	defer master.Close()

	peertest.Check(t, Resize(master, 132, 43))
	if rows, cols, err := creack.Getsize(slave); cols != 132 || rows != 43 {
		t.Errorf("the window is %dx%d, %v", cols, rows, err)
	}
	peertest.Check(t, master.SetReadDeadline(time.Now().Add(time.Millisecond)))
	if _, err := master.Read(make([]byte, 1)); !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("got %v, want a timeout", err)
	}
}

func TestSpeedIsRoundedDownButNeverToZero(t *testing.T) {
	for rate, want := range map[int]int{9600: 9600, 14400: 9600, 1 << 30: 921600, 0: 38400} {
		settings := unix.Termios{Cflag: unix.B38400}
		if SetSpeed(&settings, rate); Speed(&settings) != want {
			t.Errorf("%d gave %d, want %d", rate, Speed(&settings), want)
		}
	}
}
