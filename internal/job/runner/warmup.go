package runner

import "runtime"

// ballast returns about as much memory as the waiting workers will use. It is never
// touched, but the garbage collector counts it as live, and so runs less often while the
// workers start.
func ballast(workers int) []byte { return make([]byte, workers*32<<10) }

// growStack gives a new worker the stack that a script needs. Grown later, it
// would be copied several times, with every frame on it.
//
//go:noinline
func growStack() {
	var frame [8 << 10]byte
	runtime.KeepAlive(&frame)
}
