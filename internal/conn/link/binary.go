package link

import (
	"bytes"
	"context"
	"strings"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/driver/xmodem"
	"github.com/teltool/teltool/internal/fault"
)

// Binary calls use while the link carries every byte unchanged. Over TELNET it asks for
// BINARY until use returns. The engine doubles 0xFF either way.
func (l *Link) Binary(ctx context.Context, use func(xmodem.Transfer) error) error {
	options := l.Client.Options()
	if options.Encoding != nil || l.Client.On(client.CRMod) || l.Client.On(client.LocalChars) {
		return fault.Errorf(fault.Script, "XMODEM and YMODEM need a session with no encoding, crmod or localchars, which change bytes")
	}
	l.sending.Lock()
	defer l.sending.Unlock()
	transfer := xmodem.Transfer{Port: l.Session, Timeout: options.Timeout, EndsByExit: l.Program != nil}
	conn := l.Client.Conn()
	if conn == nil {
		return use(transfer)
	}
	for _, side := range []engine.Side{engine.Local, engine.Remote} {
		if !conn.Enabled(side, engine.Binary) && conn.Request(side, engine.Binary, true) == nil {
			defer conn.Request(side, engine.Binary, false) //nolint:errcheck // the next call reports a lost connection
		}
	}
	answering, cancel := context.WithTimeout(ctx, binaryAnswerWait)
	defer cancel()
	_ = conn.Await(answering, func() bool { // BusyBox's telnetd never answers.
		return !conn.Pending(engine.Local, engine.Binary) && !conn.Pending(engine.Remote, engine.Binary)
	})
	port := &telnetPort{Port: l.Session, conn: conn, peerPads: true, peerTrims: conn.Pending(engine.Local, engine.Binary)}
	transfer.Port, transfer.Damaged = port, func() { port.peerPads = !port.peerPads }
	return use(transfer)
}

// binaryAnswerWait is short, since an answer that comes later still takes effect.
const binaryAnswerWait = time.Second

// A telnetPort carries CR where BINARY is off. TELNET then wants a NUL after each.
type telnetPort struct {
	xmodem.Port
	conn *engine.Conn
	// peerPads says that the peer adds that NUL. BusyBox's telnetd does not, and only
	// a damaged block can tell, so each one makes us try the other reading.
	peerPads bool
	afterCR  bool
	// peerTrims says that the peer drops a NUL that ends a packet, as BusyBox's telnetd does.
	// Only a block that has to be repeated can tell, so each one makes us try the other way.
	peerTrims bool
	lastSent  string
}

func (p *telnetPort) Send(ctx context.Context, data string) error {
	if !p.conn.Enabled(engine.Local, engine.Binary) {
		data = strings.ReplaceAll(p.guardLastNUL(data), "\r", "\r\x00") // also before LF, since servers turn CR LF into CR
	}
	return p.Port.Send(ctx, data)
}

// guardLastNUL adds a NUL for the peer to drop, after a block whose checksum ends in one.
func (p *telnetPort) guardLastNUL(data string) string {
	repeated := data == p.lastSent
	if p.lastSent = data; !strings.HasSuffix(data, "\x00") {
		return data
	}
	if repeated {
		p.peerTrims = !p.peerTrims
	}
	if p.peerTrims {
		return data + "\x00"
	}
	return data
}

func (p *telnetPort) Receive(ctx context.Context, timeout time.Duration, use func([]byte)) error {
	return p.Port.Receive(ctx, timeout, func(data []byte) {
		afterCR := p.afterCR
		p.afterCR = bytes.HasSuffix(data, []byte{'\r'})
		if p.peerPads && !p.conn.Enabled(engine.Remote, engine.Binary) {
			if afterCR {
				data = bytes.TrimPrefix(data, []byte{0})
			}
			data = bytes.ReplaceAll(data, []byte("\r\x00"), []byte{'\r'})
		}
		use(data)
	})
}
