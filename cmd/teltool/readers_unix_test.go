//go:build unix

package main

import (
	"bufio"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// stalledPipe returns the writing end of a pipe that nobody reads.
func stalledPipe(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	peertest.Check(t, err)
	t.Cleanup(func() { reader.Close(); writer.Close() })
	return writer
}

func TestUnreadOutputStopsNoDeviceAndNoInterrupt(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	peertest.Check(t, syscall.Mkfifo(filepath.Join(dir, "done"), 0o600))
	cmd := jobIn(t, dir, map[string]string{"devices.csv": threeDevices, "job.lua": `
		for _ = 1, 100 do log(("x"):rep(2000)) print(("x"):rep(2000)) end
		if target.name == "sw3" then fs.write("done", "yes") sleep(math.huge) end`,
	}, "run", "job.lua", "-i", "devices.csv", "-j", "1")
	cmd.Stdout, cmd.Stderr = stalledPipe(t), stalledPipe(t)
	peertest.Check(t, cmd.Start())
	_, err := os.ReadFile(filepath.Join(dir, "done"))
	peertest.Check(t, err)
	peertest.Check(t, cmd.Process.Signal(os.Interrupt))
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != statusInterrupted {
		t.Error(cmd.ProcessState)
	}
}

func TestTheDeadlineCoversAWriteToAPipe(t *testing.T) {
	t.Parallel()
	for _, script := range []string{
		`fs.write("fifo", "x")`, `fs.append("fifo", "x")`, `io.open("fifo", "w")`, `while true do print(("x"):rep(2000)) end`,
	} {
		dir := t.TempDir()
		peertest.Check(t, syscall.Mkfifo(filepath.Join(dir, "fifo"), 0o600))
		cmd := jobIn(t, dir, map[string]string{"job.lua": script}, "run", "job.lua", "--deadline", "100ms")
		var stderr strings.Builder
		cmd.Stdout, cmd.Stderr = stalledPipe(t), &stderr
		if _ = cmd.Run(); cmd.ProcessState.ExitCode() != statusFailed || !strings.Contains(stderr.String(), "timeout") {
			t.Errorf("%s: %v, %s", script, cmd.ProcessState, &stderr)
		}
	}
}

func TestServeOutlivesTheReaderOfItsLog(t *testing.T) {
	t.Parallel()
	handler := map[string]string{"handler.lua": `return function(s) s:sendline("ready") print("x") error(("x"):rep(9000)) end`}
	for _, leaves := range []bool{true, false} {
		reader, writer, err := os.Pipe()
		peertest.Check(t, err)
		cmd := jobIn(t, t.TempDir(), handler, "serve", "handler.lua")
		cmd.Stdout, cmd.Stderr = writer, writer
		peertest.Check(t, cmd.Start())
		writer.Close()
		announced, err := bufio.NewReader(reader).ReadString('\n')
		if peertest.Check(t, err); leaves {
			reader.Close()
		}
		for range 20 {
			wantServed(t, strings.TrimSpace(strings.TrimPrefix(announced, "listening on ")), "ready")
		}
		peertest.Check(t, cmd.Process.Signal(syscall.SIGTERM))
		peertest.Check(t, cmd.Wait())
		reader.Close()
	}
}

func wantServed(t *testing.T, address, want string) {
	t.Helper()
	conn, err := net.Dial("tcp", address)
	peertest.Check(t, err)
	defer conn.Close()
	if got, _ := io.ReadAll(conn); !strings.Contains(string(got), want) {
		t.Fatalf("got %q", got)
	}
}
