package transport

import (
	"errors"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/internal/fault"
)

// closeTimeout is how long Close waits for a peer that takes no more data.
const closeTimeout = time.Second

// channelConn makes a net.Conn of an SSH channel, which lacks deadlines.
type channelConn struct {
	deadline.Conn
	local  net.Addr
	peer   unresolvedAddress
	finish func()
}

// newChannelConn calls release once, after the stream is closed.
func newChannelConn(channel io.ReadWriteCloser, local net.Addr, peer string, release func()) *channelConn {
	conn := deadline.Wrap(channel)
	finish := sync.OnceFunc(func() {
		defer release()
		closed := make(chan struct{})
		go func() {
			defer close(closed)
			_ = conn.Close() // The peer may have closed it first.
		}()
		select {
		case <-closed:
		case <-time.After(closeTimeout):
		}
	})
	return &channelConn{Conn: conn, local: local, peer: unresolvedAddress(peer), finish: finish}
}

func (c *channelConn) LocalAddr() net.Addr { return c.local }

func (c *channelConn) RemoteAddr() net.Addr { return c.peer }

func (c *channelConn) SetDeadline(t time.Time) error {
	return errors.Join(c.SetReadDeadline(t), c.SetWriteDeadline(t))
}

func (c *channelConn) Close() error {
	c.finish()
	return nil
}

// tunnel is a channel through a jump host. Package ssh reports a lost jump host as io.EOF,
// which would look as if the device had closed the connection.
type tunnel struct {
	io.ReadWriteCloser
	client *sshClient
	hop    string
	closed atomic.Bool
}

func (t *tunnel) Read(p []byte) (int, error) {
	n, err := t.ReadWriteCloser.Read(p)
	if errors.Is(err, io.EOF) && !t.closed.Load() && ping(t.client) != nil {
		err = fault.Errorf(fault.Closed, "the connection to the jump host %s was lost", t.hop)
	}
	return n, err
}

func (t *tunnel) Close() error {
	t.closed.Store(true)
	return t.ReadWriteCloser.Close()
}
