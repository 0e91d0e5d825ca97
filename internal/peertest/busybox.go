package peertest

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// BusyBoxBoard starts BusyBox's telnetd in front of its shell, which asks for no
// login and has only BusyBox's own tools. It returns the port, and the shell's folder.
func BusyBoxBoard(t testing.TB) (port int, home string) {
	t.Helper()
	busybox, tools, home := Need(t, "busybox-static", "busybox"), Dir(t), Dir(t)
	script := fmt.Sprintf("#!/bin/sh\ncd %s\nHOME=$PWD HISTFILE= PATH=%s PS1='# ' exec %s sh -i\n", home, tools, busybox)
	for _, applet := range []string{
		"base64", "cat", "chmod", "chown", "dd", "head", "hexdump", "ls", "md5sum", "mv", "od", "rm", "sha256sum", "stty", "sync", "tr",
	} {
		Check(t, os.Symlink(busybox, filepath.Join(tools, applet)))
	}
	shell := filepath.Join(tools, "shell")
	Check(t, os.WriteFile(shell, []byte(script), 0o755))
	return BusyBoxTelnetd(t, shell), home
}
