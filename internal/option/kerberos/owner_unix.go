//go:build unix

package kerberos

import (
	"io/fs"
	"slices"
	"syscall"
)

func ownedBy(file fs.FileInfo, uids ...int) bool {
	status, ok := file.Sys().(*syscall.Stat_t)
	return ok && slices.Contains(uids, int(status.Uid))
}
