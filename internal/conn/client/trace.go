package client

import (
	"fmt"
	"os"
	"slices"
	"sync"
	"syscall"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/secret"
)

const dumpWidth = 32 // bytes on a line

// tracer writes what the tracing toggles ask for. A failed write is kept for
// CloseTrace: a full disk must not break a session.
type tracer struct {
	settings *Settings

	mu     sync.Mutex
	file   *os.File // nil for the configured writer
	err    error
	masked map[string]*secret.Writer // for each stream, by its mark
}

// open makes a file the place for traces. "-" and "off" mean the configured writer.
func (t *tracer) open(name string) (err error) {
	var file *os.File
	if name != "-" && name != "off" {
		if file, err = files.OpenPrivate(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC); err != nil {
			return fmt.Errorf("tracefile: %w", err)
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.file != nil {
		if err = t.file.Close(); t.err != nil {
			err = fmt.Errorf("tracefile: %w", t.err)
		}
	}
	t.file, t.err = file, nil
	return err
}

// CloseTrace closes the trace file, and reports whether it is whole.
func (s *Settings) CloseTrace() error { return s.trace.open("-") }

func (t *tracer) fileName() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.file == nil {
		return "-"
	}
	return t.file.Name()
}

// write needs t.mu.
func (t *tracer) write(lines []byte) {
	out := t.settings.config.Trace
	if t.file != nil {
		out = t.file
	}
	if out == nil {
		return
	}
	if _, err := out.Write(lines); t.err == nil {
		t.err = err
	}
}

func (t *tracer) printf(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.write([]byte(t.settings.config.Secrets.Mask(fmt.Sprintf(format, args...)) + "\n"))
}

// when returns a printf that is silent while flag is off.
func (t *tracer) when(flag Flag) func(format string, args ...any) {
	return func(format string, args ...any) {
		if t.settings.On(flag) {
			t.printf(format, args...)
		}
	}
}

// noticef prints a message for the user. It never goes to the trace file.
func (t *tracer) noticef(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if out := t.settings.config.Trace; out != nil {
		fmt.Fprintf(out, format+"\n", args...)
	}
}

func (t *tracer) debugf(format string, args ...any) {
	if t.settings.On(Debug) {
		t.printf("socket: "+format, args...)
	}
}

func (t *tracer) event(direction engine.Direction, event engine.Event) {
	if t.settings.On(Options) {
		t.printf("%v %v", direction, event)
	}
}

func (t *tracer) netdata(direction engine.Direction, wire []byte) {
	if t.settings.On(NetData) {
		t.dump([...]string{engine.Received: "<", engine.Sent: ">"}[direction], wire)
	}
}

// TraceTerminal dumps what was read from the keyboard or sent to the screen, if termdata is on.
func (s *Settings) TraceTerminal(direction engine.Direction, data []byte) {
	if s.On(TermData) {
		s.trace.dump([...]string{engine.Received: "tty <", engine.Sent: "tty >"}[direction], data)
	}
}

// dump masks each stream as a whole, since a secret may go a byte at a time.
func (t *tracer) dump(mark string, data []byte) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.masked[mark] == nil {
		if t.masked == nil {
			t.masked = map[string]*secret.Writer{}
		}
		t.masked[mark] = t.settings.config.Secrets.BinaryWriter(hexDump{t, mark})
	}
	_, _ = t.masked[mark].Write(data) // A hexDump never fails.
}

// flush dumps what was held back as the possible start of a secret.
func (t *tracer) flush() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, stream := range t.masked {
		_ = stream.Flush()
	}
}

// hexDump writes lines such as "< 0x0\tfffd18".
type hexDump struct {
	tracer *tracer
	mark   string
}

func (d hexDump) Write(data []byte) (int, error) {
	pretty, width := d.tracer.settings.On(PrettyDump), dumpWidth
	if pretty {
		width /= 2
	}
	var lines []byte
	offset := 0
	for row := range slices.Chunk(data, width) {
		lines = fmt.Appendf(lines, "%s %#x\t", d.mark, offset)
		for _, b := range row {
			if pretty && b == byte(engine.IAC) {
				lines = append(lines, '*')
			} else if pretty {
				lines = append(lines, ' ')
			}
			lines = fmt.Appendf(lines, "%02x", b)
		}
		lines, offset = append(lines, '\n'), offset+width
	}
	d.tracer.write(lines)
	return len(data), nil
}

// debugSocket sets SO_DEBUG, which takes privilege, and says how that went.
func (s *Session) debugSocket(on bool) {
	if s.socket == nil {
		return
	}
	s.trace.debugf("%v to %v", s.socket.LocalAddr(), s.socket.RemoteAddr())
	conn, ok := s.socket.(syscall.Conn)
	if !ok {
		return
	}
	value := 0
	if on {
		value = 1
	}
	if socket, err := conn.SyscallConn(); err == nil {
		_ = socket.Control(func(fd uintptr) { // A closed socket has nothing to debug.
			if err := setSocketOption(syscall.SetsockoptInt, fd, value); err != nil {
				s.trace.debugf("SO_DEBUG: %v", err)
			}
		})
	}
}

// setSocketOption hides that a socket is an int on Unix and a Handle on Windows.
func setSocketOption[FD ~int | ~uintptr](set func(FD, int, int, int) error, fd uintptr, debug int) error {
	const soDebug = 1 // on every system
	return set(FD(fd), syscall.SOL_SOCKET, soDebug, debug)
}
