//go:build !unix

package kerberos

import "io/fs"

// ownedBy trusts no file, since there are no user ids here.
func ownedBy(fs.FileInfo, ...int) bool { return false }
