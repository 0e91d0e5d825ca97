//go:build linux

package main

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"sync"
	"syscall"

	"github.com/teltool/teltool/internal/peertest"
)

// daemon is one telnetd, started in one way.
type daemon struct {
	name    string
	argv    []string
	listens bool // otherwise it is started for each client, as inetd does

	address   string
	listener  net.Listener
	processes sync.Map // of *os.Process, as keys
	running   sync.WaitGroup
}

func (d *daemon) start() (err error) {
	if !d.listens {
		if d.listener, err = net.Listen("tcp", "127.0.0.1:0"); err == nil {
			d.address = d.listener.Addr().String()
			d.running.Go(d.playInetd)
		}
		return err
	}
	output, input, err := os.Pipe()
	if err != nil {
		return err
	}
	defer output.Close()
	if err := d.spawn(input); err != nil {
		return err
	}
	_, err = fmt.Fscanf(output, "listening on %s\n", &d.address)
	return err
}

func (d *daemon) playInetd() {
	for {
		conn, err := d.listener.Accept()
		if err != nil {
			return
		}
		tcp := conn.(*net.TCPConn)
		_ = tcp.SetNoDelay(false) // inetd leaves it to the daemon.
		socket, err := tcp.File()
		conn.Close()
		if err == nil {
			err = d.spawn(socket)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err) // The client fails too.
		}
	}
}

// spawn starts the daemon with streams as its stdin, stdout and stderr, and then closes
// streams.
func (d *daemon) spawn(streams *os.File) error {
	defer streams.Close()
	cmd := exec.Command(d.argv[0], d.argv[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = streams, streams, streams
	cmd.Dir, cmd.Env, cmd.SysProcAttr = "/", []string{"PATH=/usr/bin:/bin"}, &syscall.SysProcAttr{Setsid: true}
	if err := peertest.Unprivileged(cmd).Start(); err != nil {
		return err
	}
	d.processes.Store(cmd.Process, nil)
	d.running.Go(func() {
		_ = cmd.Wait() // Daemons differ in how they report a hang-up.
		d.processes.Delete(cmd.Process)
	})
	return nil
}

func (d *daemon) stop() {
	if d.listener != nil {
		d.listener.Close()
	}
	for process := range d.processes.Range {
		_ = process.(*os.Process).Signal(syscall.SIGTERM) // It may have ended.
	}
	d.running.Wait()
}

// kibibytes returns the proportional set size of the daemon's processes, which
// counts a shared page once in all. The programs that they run are left out.
func (d *daemon) kibibytes() (total int) {
	for process := range d.processes.Range {
		report, _ := os.ReadFile(fmt.Sprintf("/proc/%d/smaps_rollup", process.(*os.Process).Pid)) // It may have ended.
		_, line, _ := bytes.Cut(report, []byte("\nPss:"))
		var size int
		if _, err := fmt.Sscan(string(line), &size); err == nil {
			total += size
		}
	}
	return total
}
