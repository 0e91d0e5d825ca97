package transport

import (
	"cmp"
	"errors"
	"io"
	"net"
	"sync"
	"syscall"
	"time"

	"go.bug.st/serial"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/internal/fault"
)

// defaultSerial is what most consoles use: 9600 baud, 8N1, and no flow control.
var defaultSerial = endpoint.Serial{Baud: 9600, Bits: 8, Parity: 1, Stop: 1, Flow: flowNone}

// The kinds of flow control, as endpoint.FlowNames numbers them.
const (
	flowNone = 1 + iota
	flowXonXoff
	flowRTSCTS
)

var errPortInUse = errors.New("another program has the port open")

// A SerialPort is the connection that Dial makes to a port of this machine.
type SerialPort struct {
	deadline.Conn
	name serialName
	port serial.Port
	tty  *tty

	mu       sync.Mutex
	settings endpoint.Serial
}

func openSerial(name string, wanted endpoint.Serial) (net.Conn, error) {
	tty, err := openTTY(name)
	if err != nil {
		return nil, err
	}
	// The port opens at its own speed, since a device would take another for noise.
	settings := merge(wanted, defaultSerial)
	port, err := serial.Open(name, modeOf(settings))
	if err != nil {
		_ = tty.close() // The first failure is the one to report.
		if refusal, ok := errors.AsType[*serial.PortError](err); ok && refusal.Code() == serial.PortBusy {
			err = errPortInUse
		}
		return nil, err
	}
	p := &SerialPort{Conn: deadline.Wrap(serialStream{port}), name: serialName(name), port: port, tty: tty, settings: settings}
	if err := tty.setFlow(settings.Flow); err != nil {
		_ = p.Close()
		return nil, err
	}
	return p, nil
}

// merge fills the settings that wanted leaves at zero.
func merge(wanted, rest endpoint.Serial) endpoint.Serial {
	return endpoint.Serial{
		Baud: cmp.Or(wanted.Baud, rest.Baud), Bits: cmp.Or(wanted.Bits, rest.Bits),
		Parity: cmp.Or(wanted.Parity, rest.Parity), Stop: cmp.Or(wanted.Stop, rest.Stop), Flow: cmp.Or(wanted.Flow, rest.Flow),
	}
}

// modeOf relies on the orders of endpoint.ParityNames and endpoint.StopNames.
func modeOf(s endpoint.Serial) *serial.Mode {
	parities := []serial.Parity{serial.NoParity, serial.OddParity, serial.EvenParity, serial.MarkParity, serial.SpaceParity}
	stops := []serial.StopBits{serial.OneStopBit, serial.TwoStopBits, serial.OnePointFiveStopBits}
	return &serial.Mode{BaudRate: s.Baud, DataBits: s.Bits, Parity: parities[s.Parity-1], StopBits: stops[s.Stop-1]}
}

// Configure changes those settings that are not zero, once all that was written has been sent.
func (p *SerialPort) Configure(wanted endpoint.Serial) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	settings := merge(wanted, p.settings)
	if p.settings.Flow == flowNone { // Otherwise the device could hold us for ever.
		_ = p.port.Drain() // A port that is broken fails below.
	}
	err := p.port.SetMode(modeOf(settings))
	if err == nil {
		err = p.tty.setFlow(settings.Flow)
	}
	if err == nil {
		p.settings = settings
	}
	return p.refused("these settings", err)
}

// Settings returns what the port was last set to.
func (p *SerialPort) Settings() endpoint.Serial {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.settings
}

// SetDTR raises or lowers DTR.
func (p *SerialPort) SetDTR(on bool) error { return p.refused("DTR", p.port.SetDTR(on)) }

// SetRTS raises or lowers RTS.
func (p *SerialPort) SetRTS(on bool) error { return p.refused("RTS", p.port.SetRTS(on)) }

// Break sends a break, and returns when it is over.
func (p *SerialPort) Break(length time.Duration) error {
	return p.refused("a break", p.port.Break(length))
}

func (p *SerialPort) refused(what string, err error) error {
	if err == nil {
		return nil
	}
	return fault.Errorf(fault.Connect, "the port %s refused %s: %w", p.name, what, err)
}

// Close closes the port, and lets other programs open it.
func (p *SerialPort) Close() error { return errors.Join(p.Conn.Close(), p.tty.close()) }

// SetDeadline implements net.Conn.
func (p *SerialPort) SetDeadline(t time.Time) error {
	return errors.Join(p.SetReadDeadline(t), p.SetWriteDeadline(t))
}

// LocalAddr returns the port's name.
func (p *SerialPort) LocalAddr() net.Addr { return p.name }

// RemoteAddr returns the port's name.
func (p *SerialPort) RemoteAddr() net.Addr { return p.name }

type serialName string

func (serialName) Network() string { return "serial" }

func (n serialName) String() string { return string(n) }

// serialStream makes a port keep the contracts of io.Reader and io.Writer.
type serialStream struct{ serial.Port }

func (s serialStream) Read(p []byte) (int, error) {
	n, err := s.Port.Read(p)
	if closed, ok := errors.AsType[*serial.PortError](err); ok && closed.Code() == serial.PortClosed {
		return 0, io.EOF // Unplugging an adapter looks so too.
	}
	return max(0, n), err
}

func (s serialStream) Write(p []byte) (written int, err error) {
	for written < len(p) {
		n, err := s.Port.Write(p[written:])
		if written += max(0, n); err != nil && !errors.Is(err, syscall.EINTR) {
			return written, err
		}
	}
	return written, nil
}
