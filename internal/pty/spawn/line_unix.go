//go:build unix

package spawn

import (
	"bytes"
	"runtime"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/pty"
)

// lineEnds are Enter, and the usual keys after which a pty's line is empty: ^C, ^D, ^U, ^Z and ^\.
const lineEnds = "\r\n\x03\x04\x15\x1a\x1c"

// maxLineLen is what a pty keeps of a line, without its end.
func maxLineLen() int {
	if runtime.GOOS == "linux" {
		return 4095
	}
	return 1023
}

// Write sends nothing if the pty would cut a line of data short, as it does
// without a word while the program reads whole lines.
func (p *Program) Write(data []byte) (int, error) {
	length, longest := p.lineLen, 0
	for rest := data; ; length = 0 {
		end := bytes.IndexAny(rest, lineEnds)
		if end < 0 {
			length += len(rest)
			longest = max(longest, length)
			break
		}
		longest, rest = max(longest, length+end), rest[end+1:]
	}
	if longest > maxLineLen() {
		if p.readsLines() {
			return 0, fault.Errorf(fault.Limit, "a line of %d bytes is over the limit of %d for a program that reads its pty by lines", longest, maxLineLen())
		}
		length = 0 // The program takes each byte as it comes.
	}
	p.lineLen = length
	return p.File.Write(data)
}

// readsLines reports whether the pty is in canonical mode. If it is closed, the write will say so.
func (p *Program) readsLines() (canonical bool) {
	if raw, err := p.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			modes, err := unix.IoctlGetTermios(int(fd), pty.GetTermios)
			canonical = err == nil && modes.Lflag&unix.ICANON != 0
		})
	}
	return canonical
}
