package memory

import "context"

// A Hold counts one buffer of arriving output against its device's account. The zero
// Hold counts nothing yet. It belongs to one goroutine.
type Hold struct {
	account *Account
	size    int64
}

// Set says how large the buffer is now. If the run has too much output on its way, the
// context of the device with the most ends, which may be ctx. Outside a run it does nothing.
func (h *Hold) Set(ctx context.Context, size int) {
	const step = 16 << 10 // Most replies are smaller, and cost nothing here.
	growth := int64(size) - h.size
	if -step < growth && growth < step {
		return
	}
	if h.account == nil {
		h.account = accountOf(ctx)
	}
	if h.size = int64(size); h.account == nil {
		return
	}
	a := h.account
	a.arriving.Add(growth)
	a.taken.Add(max(growth, 0))
	if a.budget.arriving.Add(growth) > a.budget.maxArriving() && growth > 0 {
		a.budget.limitArriving()
	}
}

// Release says that the output is complete, or was given up.
func (h *Hold) Release() {
	if a := h.account; a != nil {
		a.arriving.Add(-h.size)
		a.budget.arriving.Add(-h.size)
	}
	*h = Hold{}
}
