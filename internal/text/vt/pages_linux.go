package vt

import "syscall"

// preferHugePages avoids a page fault for every 4 KiB of a large new buffer. Those faults
// would cost more than all the rendering.
func preferHugePages(buffer []byte) {
	const hugePage = 2 << 20
	if len(buffer) >= 2*hugePage {
		_ = syscall.Madvise(buffer, syscall.MADV_HUGEPAGE) // It is only advice.
	}
}

// releasePages gives back the memory of a large buffer that nothing uses, which the
// garbage collector would keep for a long time.
func releasePages(buffer []byte) {
	if size := len(buffer) &^ (syscall.Getpagesize() - 1); size > maxPooledSize {
		_ = syscall.Madvise(buffer[:size], syscall.MADV_DONTNEED) // It refuses a buffer that starts inside a page.
	}
}
