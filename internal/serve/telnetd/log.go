//go:build linux || darwin || freebsd

package telnetd

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"log/syslog"
	"os"
	"syscall"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/backlog"
)

// openLog returns the logger, which never writes to a client, and its closer.
func (c *Config) openLog() (*slog.Logger, func(), error) {
	switch {
	case c.LogFile != "":
		file, err := files.OpenPrivate(c.LogFile, os.O_WRONLY|os.O_APPEND|os.O_CREATE|syscall.O_NOFOLLOW)
		if err != nil {
			return nil, nil, fmt.Errorf("--log-file: %w", err)
		}
		logger, flush := newLogger(file, nil)
		return logger, func() { flush(); file.Close() }, nil
	case c.isClientSocket(c.Stderr):
		logger, closeLog := openSyslog("", "")
		return logger, closeLog, nil
	}
	logger, flush := newLogger(c.Stderr, nil)
	return logger, flush, nil
}

// newLogger returns a logger whose reader cannot hold up a client, or the daemon's end.
func newLogger(out io.Writer, options *slog.HandlerOptions) (logger *slog.Logger, flush func()) {
	var queue backlog.Queue
	return slog.New(slog.NewTextHandler(queue.Writer(out), options)), queue.FlushUnlessStalled
}

// openSyslog logs nowhere if there is no such server. Empty names the system's.
func openSyslog(network, address string) (*slog.Logger, func()) {
	writer, err := syslog.Dial(network, address, syslog.LOG_DAEMON, "telnetd")
	if err != nil {
		return slog.New(slog.DiscardHandler), func() {}
	}
	withoutTime := func(_ []string, attr slog.Attr) slog.Attr {
		if attr.Key == slog.TimeKey {
			return slog.Attr{}
		}
		return attr
	}
	// The writer is left to close with the process: Close would wait for a write that has stalled.
	return newLogger(syslogWriter{writer}, &slog.HandlerOptions{ReplaceAttr: withoutTime})
}

// syslogWriter gives each of slog's lines the priority of its level.
type syslogWriter struct{ to *syslog.Writer }

func (w syslogWriter) Write(line []byte) (int, error) {
	write := w.to.Info
	if bytes.HasPrefix(line, []byte("level=WARN")) {
		write = w.to.Warning
	} else if bytes.HasPrefix(line, []byte("level=ERROR")) {
		write = w.to.Err
	}
	return len(line), write(string(line))
}

// LogStartError logs a startup error if standard error is the client's socket, and shows the
// client only a general message. It reports whether it did so.
func (c *Config) LogStartError(failure error) bool {
	if !c.isClientSocket(c.Stderr) {
		return false
	}
	logger, closeLog, err := c.openLog()
	if err != nil {
		logger, closeLog = openSyslog("", "")
	}
	defer closeLog()
	logger.Error("cannot start", "error", failure)
	_, _ = io.WriteString(c.Stderr, "telnetd: cannot start; its log says why\r\n")
	return true
}
