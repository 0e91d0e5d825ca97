package runner

import "runtime"

// ballast returns about as much memory as the workers will keep while they wait.
// Counted as live but never touched, it spares the collector its rounds while
// they start, in which it would find nothing to free.
func ballast(workers int) []byte { return make([]byte, workers*32<<10) }

// growStack gives a new worker the stack that a script needs. Grown later, it
// would be copied several times, with every frame on it.
//
//go:noinline
func growStack() {
	var frame [8 << 10]byte
	runtime.KeepAlive(&frame)
}
