//go:build !unix

package fleet

import "math"

func openFileLimit() int { return math.MaxInt32 }
