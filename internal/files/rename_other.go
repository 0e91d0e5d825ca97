//go:build !windows

package files

import "os"

// Rename is os.Rename, which needs help only on Windows.
func Rename(from, to string) error { return os.Rename(from, to) }
