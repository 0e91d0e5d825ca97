package main

import (
	"io"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"

	"github.com/creack/pty"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/teltool/teltool/internal/peertest"
)

// peer starts a real peer for the rest of the script, and sets variables that describe it:
//
//	peer sshd                $BASTION (a URL) $SSHD $SOCKS $KEY $KNOWN
//	peer certificates        $CA $SERVER_CERT $SERVER_KEY $CLIENT_CERT $CLIENT_KEY
//	peer tls-front PORT      $FRONT: socat takes TLS, with a client certificate, for a plain port
//	peer plain-front PORT    $FRONT: the reverse
//	peer ser2net             $CONSOLE $TTY: a port that echoes
//	peer board               $BOARD $BOARD_HOME: BusyBox, with no login
//	peer u-boot              $UBOOT: U-Boot under QEMU
//	peer shell               $SHELL_HOST $SHELL_USER $SHELL_PASSWORD $SHELL_DIR: this system, behind inetutils
//	peer osmo-stp            $STP
//	peer kdc                 Kerberos' variables, $KDC (its folder), $ME (an account that alice may use)
//	peer kerberized-telnetd  $STOCK_PORT: inetutils, where alice may be nobody
//	peer tap PORT FILE       $TAP_PORT: a relay that writes both directions to a file
func peer(ts *testscript.TestScript, _ bool, args []string) {
	t := testOf(ts)
	port := func() int {
		port, err := strconv.Atoi(args[1])
		ts.Check(err)
		return port
	}
	certificates := peertest.Certificates{
		CA: ts.Getenv("CA"), ServerCert: ts.Getenv("SERVER_CERT"), ServerKey: ts.Getenv("SERVER_KEY"),
		ClientCert: ts.Getenv("CLIENT_CERT"), ClientKey: ts.Getenv("CLIENT_KEY"),
	}
	var variables map[string]string
	switch args[0] {
	case "sshd":
		sshd := peertest.OpenSSH(t)
		variables = map[string]string{
			"BASTION": sshd.URL(), "SSHD": peertest.Address(sshd.Port), "SOCKS": peertest.Address(sshd.SOCKS(t)),
			"SSHD_PORT": strconv.Itoa(sshd.Port), "KEY": sshd.Key, "KNOWN": sshd.KnownHosts,
		}
	case "certificates":
		c := peertest.NewCertificates(t)
		variables = map[string]string{"CA": c.CA, "SERVER_CERT": c.ServerCert, "SERVER_KEY": c.ServerKey, "CLIENT_CERT": c.ClientCert, "CLIENT_KEY": c.ClientKey}
	case "tls-front":
		ts.Setenv("FRONT", peertest.Address(certificates.TLSInFront(t, port(), true)))
	case "plain-front":
		ts.Setenv("FRONT", peertest.Address(certificates.PlainInFront(t, port())))
	case "ser2net":
		startConsole(ts)
	case "board":
		port, home := peertest.BusyBoxBoard(t)
		variables = map[string]string{"BOARD": peertest.Address(port), "BOARD_HOME": home}
	case "u-boot":
		ts.Setenv("UBOOT", peertest.Address(peertest.UBoot(t)))
	case "shell":
		variables = map[string]string{
			"SHELL_HOST": peertest.Address(peertest.InetutilsTelnetd(t, peertest.LoginProgram(t))),
			"SHELL_USER": peertest.Username, "SHELL_PASSWORD": peertest.Password, "SHELL_DIR": peertest.Dir(t),
		}
	case "osmo-stp":
		host, port, _ := peertest.OsmoSTP(t)
		ts.Setenv("STP", net.JoinHostPort(host, strconv.Itoa(port)))
	case "kdc":
		startKDC(ts)
	case "kerberized-telnetd":
		kdc := &peertest.KDC{Dir: ts.Getenv("KDC"), Config: ts.Getenv("KRB5_CONFIG")}
		kdc.Allow(t, "nobody")
		ts.Setenv("STOCK_PORT", strconv.Itoa(kdc.InetutilsTelnetd(t)))
	case "tap":
		startTap(ts, port(), ts.MkAbs(args[2]))
	default:
		ts.Fatalf("unknown peer %q", args[0])
	}
	for name, value := range variables {
		ts.Setenv(name, value)
	}
}

func startConsole(ts *testscript.TestScript) {
	master, device, err := pty.Open()
	ts.Check(err)
	ts.Defer(func() {
		device.Close()
		master.Close()
	})
	go io.Copy(master, master) //nolint:errcheck // it ends when the device is closed
	ts.Setenv("TTY", device.Name())
	ts.Setenv("CONSOLE", peertest.Address(peertest.Ser2net(testOf(ts), device.Name())))
}

func startKDC(ts *testscript.TestScript) {
	kdc := peertest.Kerberos(testOf(ts))
	me := strings.TrimSpace(peertest.Output(testOf(ts), peertest.Unprivileged(exec.Command("id", "-un"))))
	kdc.Allow(testOf(ts), me)
	for _, variable := range append(kdc.Environ(), "KDC="+kdc.Dir, "ME="+me) {
		name, value, _ := strings.Cut(variable, "=")
		ts.Setenv(name, value)
	}
}

// startTap serves one connection. Each byte is in the file before it is passed on.
func startTap(ts *testscript.TestScript, port int, path string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	ts.Check(err)
	capture, err := os.Create(path)
	ts.Check(err)
	var relays sync.WaitGroup
	relays.Go(func() {
		near, err := listener.Accept()
		if err != nil {
			return
		}
		defer near.Close()
		far, err := net.Dial("tcp", peertest.Address(port))
		if err != nil {
			return
		}
		relays.Go(func() {
			defer far.Close()
			_, _ = io.Copy(far, io.TeeReader(near, capture))
		})
		_, _ = io.Copy(near, io.TeeReader(far, capture))
	})
	ts.Defer(func() {
		listener.Close()
		relays.Wait()
		capture.Close()
	})
	ts.Setenv("TAP_PORT", strconv.Itoa(listener.Addr().(*net.TCPAddr).Port))
}
