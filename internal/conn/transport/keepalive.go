package transport

import (
	"errors"
	"net"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/ssh"
)

// A jump host is pinged after an interval of silence, and given up after keepAliveMisses more.
const (
	keepAliveInterval = 12 * time.Second
	keepAliveMisses   = 3
)

// sshClient is an SSH connection that can tell whether anything arrives.
type sshClient struct {
	*ssh.Client
	socket *watchedConn
}

type watchedConn struct {
	net.Conn
	reads atomic.Int64
}

func (c *watchedConn) Read(p []byte) (int, error) {
	defer c.reads.Add(1)
	return c.Conn.Read(p)
}

// keepAlive closes a connection to a jump host that has fallen silent, which would otherwise
// block every device behind it. A device gets no ping: each wait on it has a timeout.
func keepAlive(client *sshClient, interval time.Duration) {
	ended := make(chan struct{})
	go func() {
		_ = client.Wait() // Its users learn the cause.
		close(ended)
	}()
	for misses, checked := 0, client.socket.reads.Load(); ; {
		select {
		case <-ended:
			return
		case <-time.After(interval):
		}
		switch reads := client.socket.reads.Load(); {
		case reads != checked:
			misses, checked = 0, reads
			continue
		case misses == 0:
			go func() { _ = ping(client) }() // The answer counts as any traffic does.
		case misses == keepAliveMisses:
			_ = client.Close()
		}
		misses++
	}
}

// ping asks for a kind of channel that does not exist, which every jump host knows how to refuse.
// Some servers ignore OpenSSH's keepalive, and some answer it with UNIMPLEMENTED, which makes
// package ssh end the connection.
func ping(client *sshClient) error {
	channel, _, err := client.OpenChannel("keepalive@openssh.com", nil)
	if _, refused := errors.AsType[*ssh.OpenChannelError](err); refused {
		return nil
	} else if err != nil {
		return err
	}
	return channel.Close()
}
