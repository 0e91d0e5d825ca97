//go:build linux

package main

import (
	"bytes"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"sync"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// guideHost matches the hosts that a guide may connect to. Addresses in 192.0.2.0/24 are only text in configurations.
var guideHost = regexp.MustCompile(`198\.51\.100\.\d+|\w+\.example\.com\b(:\d+)?`)

// standIns start a peer for each host that the guides name, and return its port.
var standIns = map[string]func(*guidePlayer) int{
	"198.51.100.11":          simulatedSwitch("sw1"),
	"198.51.100.12":          simulatedSwitch("sw2"),
	"198.51.100.13":          simulatedSwitch("sw3"),
	"198.51.100.14":          func(p *guidePlayer) int { return peertest.FreePort(p.t) }, // It refuses connections.
	"198.51.100.15":          servedBy("testdata/guides/other_password.lua"),
	"198.51.100.16":          servedBy("testdata/guides/odd_question.lua"),
	"198.51.100.30":          servedBy("testdata/guides/acme.lua"),
	"cs1.example.com:7001":   simulatedSwitch("core1"),
	"cs1.example.com:7002":   servedBy("testdata/guides/console_login.lua"),
	"bench.example.com:7001": bootingBoard,
	"jump.example.com":       jumpHost,
	"chat.example.com":       chatServer,
}

func simulatedSwitch(name string) func(*guidePlayer) int {
	return servedBy("--device", "cisco_ios", "--hostname", name)
}

func servedBy(args ...string) func(*guidePlayer) int {
	return func(p *guidePlayer) int {
		port := peertest.FreePort(p.t)
		server := exec.Command("teltool", append([]string{"serve", "--listen", peertest.Address(port)}, args...)...)
		server.Env = p.environment()
		peertest.Start(p.t, server)
		peertest.AwaitPort(p.t, port)
		return port
	}
}

// jumpHost is OpenSSH. The reader has a key for it, and has never connected to it.
func jumpHost(p *guidePlayer) int {
	sshd := peertest.OpenSSH(p.t)
	key, err := os.ReadFile(sshd.Key)
	peertest.Check(p.t, err)
	p.write(".ssh/id_ed25519", string(key))
	return sshd.Port
}

// chatServer keeps the last message in the file chat.json.
func chatServer(p *guidePlayer) int {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		message, _ := io.ReadAll(r.Body)
		p.write("chat.json", string(message))
	}))
	p.t.Cleanup(server.Close)
	return server.Listener.Addr().(*net.TCPAddr).Port
}

// bootingBoard is a console that leads to real U-Boot until "boot" is typed, and then to a
// login and a shell behind BusyBox's telnetd. No kernel is started, which would be slow.
func bootingBoard(p *guidePlayer) int {
	port, shell := peertest.UBoot(p.t), peertest.BusyBoxTelnetd(p.t, peertest.LoginProgram(p.t))
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(p.t, err)
	var console sync.WaitGroup
	console.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			if port != shell && relayUntil(p.t, client, port, "boot\r") {
				port = shell
			}
			if port == shell {
				relayUntil(p.t, client, shell, "")
			}
			client.Close()
		}
	})
	p.t.Cleanup(func() {
		listener.Close()
		console.Wait()
	})
	return listener.Addr().(*net.TCPAddr).Port
}

// relayUntil joins a client to a port until it hangs up, or types stop. It reports the latter.
func relayUntil(t *testing.T, client net.Conn, port int, stop string) bool {
	peer, err := net.Dial("tcp", peertest.Address(port))
	if err != nil {
		t.Error(err)
		return false
	}
	var output sync.WaitGroup
	output.Go(func() { _, _ = io.Copy(client, peer) })
	defer output.Wait()
	defer peer.Close()
	var typed []byte
	for keys := make([]byte, 4096); ; {
		n, err := client.Read(keys)
		if typed = append(typed, keys[:n]...); stop != "" && bytes.Contains(typed, []byte(stop)) {
			return true
		}
		if _, failed := peer.Write(keys[:n]); err != nil || failed != nil {
			return false
		}
	}
}
