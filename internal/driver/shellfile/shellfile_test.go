//go:build unix

package shellfile_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/text/secret"
)

// A board is a real BusyBox, whose folder is on this machine.
type board struct {
	testing.TB
	*link.Device
	home    string
	options driver.TransferOptions
}

// newBoard passes what is sent to the board through damage, if that is set.
func newBoard(t testing.TB, damage func([]byte) []byte, commands ...string) *board {
	port, home := peertest.BusyBoxBoard(t)
	options := endpoint.Options{Timeout: 30 * time.Second, MaxOutput: 1 << 20}
	if damage != nil {
		port, options.Timeout = relay(t, port, damage), 6*time.Second
	}
	request := transport.Request{Host: "127.0.0.1", Port: port, Options: &options}
	device, err := link.DialDevice(t.Context(), request, link.Account{Platform: "linux"}, link.Config{Secrets: new(secret.Set)})
	peertest.Check(t, err)
	t.Cleanup(func() { device.Link.Close() })
	b := &board{TB: t, Device: device, home: home}
	for _, command := range commands {
		b.run(command)
	}
	return b
}

func relay(t testing.TB, port int, damage func([]byte) []byte) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	far, err := net.Dial("tcp", peertest.Address(port))
	peertest.Check(t, err)
	t.Cleanup(func() { listener.Close(); far.Close() })
	go func() {
		near, err := listener.Accept()
		if err != nil {
			return
		}
		defer near.Close()
		go io.Copy(near, far) //nolint:errcheck // it ends with the test
		for buffer := make([]byte, 64<<10); err == nil; {
			var n int
			if n, err = near.Read(buffer); err == nil {
				_, err = far.Write(damage(buffer[:n]))
			}
		}
	}()
	return listener.Addr().(*net.TCPAddr).Port
}

func (b *board) run(command string) string {
	b.Helper()
	output, err := b.Run(b.Context(), command, driver.RunOptions{})
	peertest.Check(b, err)
	return output
}

func (b *board) upload(data []byte, remote string) error {
	local := filepath.Join(b.TempDir(), "local name")
	peertest.Check(b, os.WriteFile(local, data, 0o644))
	file, err := driver.OpenLocal(local)
	peertest.Check(b, err)
	defer file.Close()
	return b.Upload(b.Context(), file, remote, b.options)
}

func (b *board) mustHold(name string, want []byte) {
	b.Helper()
	if got, err := os.ReadFile(filepath.Join(b.home, name)); err != nil || !bytes.Equal(got, want) {
		b.Errorf("%q holds %d other bytes, want %d (%v)", name, len(got), len(want), err)
	}
}

func (b *board) mustHaveFiles(count int) {
	b.Helper()
	if entries, err := os.ReadDir(b.home); len(entries) != count {
		b.Errorf("the board has %v, want %d files (%v)", entries, count, err)
	}
}

func (b *board) roundTrip(data []byte, name string) {
	b.Helper()
	peertest.Check(b, b.upload(data, name))
	b.mustHold(name, data)
	if got, err := b.Download(b.Context(), name, b.options); err != nil || !bytes.Equal(got, data) {
		b.Errorf("%q came back as %d other bytes, want %d (%v)", name, len(got), len(data), err)
	}
}

func mustFail(t *testing.T, err error, kind fault.Kind, says string) {
	t.Helper()
	if err == nil || fault.KindOf(err) != kind || !strings.Contains(err.Error(), says) {
		t.Errorf("got %s: %v\nwant %s: … %s …", fault.KindOf(err), err, kind, says)
	}
}

func random(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestAnyNameAndSize(t *testing.T) {
	t.Parallel()
	b := newBoard(t, nil)
	files := map[string]int{
		"-rf": 0, "a b'c\"$(touch x)`touch y`;*?!%s\\n": 1, "line\nends\n": 1024, "\t\x03\x15é\xff": 5 * 1024, strings.Repeat("ü", 127): 40_000,
	}
	for name, size := range files {
		b.roundTrip(random(size), name)
	}
	b.mustHaveFiles(len(files))
	if left := b.run(`echo "$_tf$_tt"; stty -a | tr ' ' '\n' | { while read -r w; do [ "$w" = -echo ] && echo $w; done; true; }`); left != "" {
		t.Errorf("the shell was left with %q", left)
	}
}

func TestFewerTools(t *testing.T) {
	t.Parallel()
	for _, hidden := range []string{"base64|sha*", "base64|od"} {
		b := newBoard(t, nil, "type() { case $1 in "+hidden+") false;; esac; }", "stty() { false; }")
		b.roundTrip(random(3000), "file")
	}
	mustFail(t, newBoard(t, nil, "type() { false; }").upload(nil, "file"), fault.Command, "could not be checked")
}

func TestTargets(t *testing.T) {
	t.Parallel()
	b := newBoard(t, nil, "echo old >old; chmod 751 old")
	peertest.Check(t, os.Symlink("old", filepath.Join(b.home, "link")))
	b.roundTrip([]byte("new"), "old")
	if info, err := os.Stat(filepath.Join(b.home, "old")); err != nil || info.Mode() != 0o751 {
		t.Errorf("the mode was not kept: %v, %v", info, err)
	}
	peertest.Check(t, b.upload([]byte("in a folder"), "."))
	b.mustHold("local name", []byte("in a folder"))

	mustFail(t, b.upload(nil, "link"), fault.Command, "symbolic link")
	mustFail(t, b.upload(nil, "/dev/null"), fault.Command, "not a regular file")
	mustFail(t, b.upload(nil, "missing/file"), fault.Command, "cannot write in the folder")
	mustFail(t, b.upload(nil, ""), fault.Script, "no file name")
	_, err := b.Download(t.Context(), "missing", b.options)
	mustFail(t, err, fault.Command, "No such file")
	_, err = b.Download(t.Context(), ".", b.options)
	mustFail(t, err, fault.Command, "not a regular file")
	b.run("dd of=huge bs=1M seek=257 count=0")
	_, err = b.Download(t.Context(), "huge", b.options)
	mustFail(t, err, fault.Limit, "over the limit")
	b.mustHaveFiles(4)
}

func TestFailuresLeaveTheOldFile(t *testing.T) {
	t.Parallel()
	isData := func(packet []byte) bool { return len(packet) > 500 }
	for name, c := range map[string]struct {
		kind    fault.Kind
		says    string
		command string
		damage  func([]byte) []byte
		after   func(*board) error // the first chunk
	}{
		"a full disk": {kind: fault.Limit, says: "disk is full", command: `dd() { case $1 in of=*) shift 3; set of=/dev/full;; esac; command dd "$@"; }`},
		"a link that always damages": {kind: fault.Incomplete, says: "failed its checksum 5 times", damage: func(packet []byte) []byte {
			if isData(packet) {
				copy(packet[10:], "AAAA")
			}
			return packet
		}},
		"a disk that forgets": {kind: fault.Incomplete, says: "failed its checksum", after: func(b *board) error {
			temporary, _ := filepath.Glob(filepath.Join(b.home, ".teltool-*"))
			file, err := os.OpenFile(temporary[0], os.O_WRONLY, 0)
			if err == nil {
				_, err = file.WriteString("rot")
			}
			return errors.Join(err, file.Close())
		}},
		"a cut": {kind: fault.Closed, says: "closed", after: func(b *board) error { return b.Link.Close() }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := newBoard(t, c.damage, "echo old >file", c.command)
			if c.after != nil {
				b.options.Progress = func(_, _ int64) error { return c.after(b) }
			}
			mustFail(t, b.upload(random(3000), "file"), c.kind, c.says)
			if b.mustHold("file", []byte("old\n")); c.kind == fault.Closed { // The next upload tidies up.
				next := newBoard(t, nil, "cd "+b.home)
				peertest.Check(t, next.upload(nil, "file"))
			}
			b.mustHaveFiles(1)
		})
	}
}

func TestLostBytesAreSentAgain(t *testing.T) {
	t.Parallel()
	lost := false
	b := newBoard(t, func(packet []byte) []byte {
		if len(packet) > 500 && !lost {
			lost = true
			return packet[300:]
		}
		return packet
	})
	b.roundTrip(random(3000), "file")
}

func BenchmarkUpload1MiBToBusyBox(b *testing.B) {
	to, data := newBoard(b, nil), random(1<<20)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		peertest.Check(b, to.upload(data, "file"))
	}
	to.mustHold("file", data)
}
