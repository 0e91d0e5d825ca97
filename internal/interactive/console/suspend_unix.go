//go:build unix

package console

import (
	"errors"
	"os"
	"os/signal"

	"golang.org/x/sys/unix"
)

var resized, stopped, continued os.Signal = unix.SIGWINCH, unix.SIGTSTP, unix.SIGCONT

// Suspend stops the job that the program is part of, as Ctrl-Z would, and
// returns when it has been continued.
func (c *Console) Suspend() error {
	group, _ := unix.Getpgid(0) // Neither fails for the caller itself.
	if session, _ := unix.Getsid(0); session == group || !c.IsTerminal() {
		return errors.New("no shell with job control could continue this program")
	}
	c.stopFor(func() {
		signal.Ignore(stopped)
		_ = unix.Kill(0, unix.SIGTSTP) // The rest of a pipeline.
		signal.Notify(c.signals.caught, stopped)
	})
	return nil
}

// stopSelf handles SIGTSTP.
func (c *Console) stopSelf() { c.stopFor(func() {}) }

func (c *Console) stopFor(stopOthers func()) {
	wasRaw := c.Restore()
	awake := make(chan os.Signal, 1)
	signal.Notify(awake, continued)
	defer signal.Stop(awake)
	stopOthers()
	// Go cannot restore SIGTSTP's default action after catching it, so use SIGSTOP.
	if unix.Kill(os.Getpid(), unix.SIGSTOP) == nil {
		<-awake
	}
	if wasRaw {
		_ = c.Raw() // On a terminal that has gone, the next read fails.
	}
	c.resize()
}
