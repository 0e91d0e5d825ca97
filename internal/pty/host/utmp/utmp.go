//go:build unix

// Package utmp closes the record that login(1) opens for a terminal on Linux,
// which login leaves to the daemon that started it.
package utmp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// The kinds of record.
const (
	loginProcess = 6
	userProcess  = 7
	deadProcess  = 8
)

// Where glibc keeps the fields that do not depend on the machine.
const (
	lineStart, lineEnd = 8, 40
	userStart, hostEnd = 44, 332
)

// Anybody may hold a read lock on these files, so the wait for one is bounded.
const (
	lockTries = 50
	lockPause = 10 * time.Millisecond
)

// File locks do not exclude other goroutines of the same process.
var inProcess sync.Mutex

// Files are the table of present logins and the log of past ones. One that does
// not exist, or that this user may not write, is left alone.
type Files struct{ Present, Past string }

// System returns the system's files. Elsewhere than on Linux there are none:
// login(1) stays for the session, and closes its own record.
func System() Files {
	if runtime.GOOS != "linux" {
		return Files{}
	}
	return Files{Present: "/var/run/utmp", Past: "/var/log/wtmp"}
}

// InUse reports whether a user is recorded on the terminal with this path.
func (f Files) InUse(terminal string) bool {
	table, _ := os.ReadFile(f.Present) // No table, no user.
	offset, _ := find(table, terminal, userProcess)
	return offset >= 0
}

// LogOut marks the terminal's record, if it has one, as dead, and logs that.
func (f Files) LogOut(terminal string) error {
	inProcess.Lock()
	defer inProcess.Unlock()
	var record []byte
	err := withFile(f.Present, os.O_RDWR, func(file *os.File) error {
		table, err := io.ReadAll(file)
		var offset int
		if offset, record = find(table, terminal, userProcess, loginProcess); offset >= 0 {
			markDead(record, time.Now())
			_, err = file.WriteAt(record, int64(offset))
		}
		return err
	})
	if err != nil || record == nil {
		return err
	}
	return withFile(f.Past, os.O_WRONLY|os.O_APPEND, func(file *os.File) error {
		_, err := file.Write(record)
		return err
	})
}

func withFile(path string, flags int, use func(*os.File) error) error {
	file, err := os.OpenFile(path, flags, 0)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return nil
	} else if err != nil {
		return err
	}
	for range lockTries {
		if unix.FcntlFlock(file.Fd(), unix.F_SETLK, &unix.Flock_t{Type: unix.F_WRLCK}) == nil {
			break
		}
		time.Sleep(lockPause)
	}
	return errors.Join(use(file), file.Close())
}

// wideTime reports whether records hold 64-bit times. Architectures that also run 32-bit
// programs, such as amd64, keep the 32-bit layout.
func wideTime() bool {
	return runtime.GOARCH == "arm64" || runtime.GOARCH == "s390x" || runtime.GOARCH == "loong64"
}

func recordSize() int {
	if wideTime() {
		return 400
	}
	return 384
}

func find(table []byte, terminal string, kinds ...uint16) (offset int, record []byte) {
	line, size := strings.TrimPrefix(terminal, "/dev/"), recordSize()
	for ; offset+size <= len(table); offset += size {
		record = table[offset : offset+size]
		name, _, _ := bytes.Cut(record[lineStart:lineEnd], []byte{0})
		if string(name) == line && slices.Contains(kinds, binary.NativeEndian.Uint16(record)) {
			return offset, record
		}
	}
	return -1, nil
}

func markDead(record []byte, now time.Time) {
	order := binary.NativeEndian
	order.PutUint16(record, deadProcess)
	clear(record[userStart:hostEnd])
	if seconds, micro := now.Unix(), now.Nanosecond()/1000; wideTime() {
		order.PutUint64(record[344:], uint64(seconds))
		order.PutUint64(record[352:], uint64(micro))
	} else {
		order.PutUint32(record[340:], uint32(seconds))
		order.PutUint32(record[344:], uint32(micro))
	}
}
