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
)

// openLog returns the logger, which never writes to a client, and its closer.
func (c *Config) openLog() (*slog.Logger, func(), error) {
	switch {
	case c.LogFile != "":
		file, err := files.OpenPrivate(c.LogFile, os.O_WRONLY|os.O_APPEND|os.O_CREATE|syscall.O_NOFOLLOW)
		if err != nil {
			return nil, nil, fmt.Errorf("--log-file: %w", err)
		}
		return slog.New(slog.NewTextHandler(file, nil)), func() { file.Close() }, nil
	case c.isClientSocket(c.Stderr):
		logger, closeLog := openSyslog("", "")
		return logger, closeLog, nil
	}
	return slog.New(slog.NewTextHandler(c.Stderr, nil)), func() {}, nil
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
	return slog.New(slog.NewTextHandler(syslogWriter{writer}, &slog.HandlerOptions{ReplaceAttr: withoutTime})), func() { writer.Close() }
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
