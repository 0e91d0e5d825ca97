//go:build linux || darwin || freebsd

package host

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// giveUpInterval is how often giveUp is called while the program does not read.
const giveUpInterval = 100 * time.Millisecond

// Type gives keys to the program, and waits while its queue is full. It reports
// false if giveUp, which is asked now and then, ended the wait first.
func (p *Pty) Type(keys []byte, giveUp func() bool) bool {
	return p.await(giveUp, func(fd uintptr) bool {
		for len(keys) > 0 {
			n, err := unix.Write(int(fd), keys)
			if err != nil && !errors.Is(err, unix.EINTR) {
				return !errors.Is(err, unix.EAGAIN)
			}
			keys = keys[max(n, 0):]
		}
		return true
	})
}

// AwaitRead waits in the same way until the program has read all its input.
func (p *Pty) AwaitRead(giveUp func() bool) bool {
	return p.await(giveUp, func(uintptr) bool {
		unread := false
		p.onSlave(func(fd int) {
			fds := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}
			_, err := unix.Poll(fds, 0)
			unread = err != nil || fds[0].Revents == unix.POLLIN
		})
		return !unread
	})
}

// await calls done after each read by the program, until done or giveUp returns true.
func (p *Pty) await(giveUp func() bool, done func(fd uintptr) bool) bool {
	finished := true
	p.onMaster(func(fd int) { finished = done(uintptr(fd)) })
	for !finished && !giveUp() {
		_ = p.master.SetWriteDeadline(time.Now().Add(giveUpInterval))
		finished = !errors.Is(p.raw.Write(done), os.ErrDeadlineExceeded)
	}
	return finished
}
