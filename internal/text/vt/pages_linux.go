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
