//go:build !linux

package memory

import "math"

// systemLimit knows of no limit here, where memory is swapped or compressed before it runs out.
func systemLimit() int64 { return math.MaxInt64 }
