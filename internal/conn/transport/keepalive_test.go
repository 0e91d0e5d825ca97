package transport

import (
	"crypto/ed25519"
	"net"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/peertest"
)

func TestOpenSSHAnswersAPing(t *testing.T) {
	t.Parallel()
	sshd := peertest.OpenSSH(t)
	client, err := login(t, shell(t, sshd, "ssh.key="+sshd.Key), "")
	peertest.Check(t, err)
	peertest.Check(t, ping(client))
	peertest.Check(t, ping(client))
}

// The host answers no ping, but says something else each time.
func TestAnyTrafficIsLife(t *testing.T) {
	t.Parallel()
	config := &ssh.ServerConfig{NoClientAuth: true}
	key, err := ssh.NewSignerFromKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)))
	peertest.Check(t, err)
	config.AddHostKey(key)
	pings := make(chan struct{}, 100)
	port := listen(t, func(conn net.Conn) {
		defer close(pings)
		if server, channels, _, err := ssh.NewServerConn(conn, config); err == nil {
			for range channels {
				_, _, _ = server.SendRequest("news", false, nil)
				pings <- struct{}{}
			}
		}
	})
	client, err := login(t, request(t, port, "ssh.accept_new=true", "ssh.known_hosts="+filepath.Join(t.TempDir(), "known")), "")
	peertest.Check(t, err)
	go keepAlive(client, 150*time.Millisecond)
	for range keepAliveMisses + 1 {
		if _, open := <-pings; !open {
			t.Fatal("the connection was cut")
		}
	}
}
