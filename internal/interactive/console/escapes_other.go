//go:build !windows

package console

import "os"

// EnableEscapes reports whether a terminal acts on escape sequences. Only Windows has to be asked.
func EnableEscapes(*os.File) bool { return true }
