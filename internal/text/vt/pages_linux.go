package vt

import "syscall"

// preferHugePages spares a large, fresh buffer a fault for every 4 KiB, which
// would cost more than all else that is done to its text.
func preferHugePages(buffer []byte) {
	const hugePage = 2 << 20
	if len(buffer) >= 2*hugePage {
		_ = syscall.Madvise(buffer, syscall.MADV_HUGEPAGE) // It is only advice.
	}
}
