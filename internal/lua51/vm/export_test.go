package vm

// SetMaxGrowth lowers the limit on memory, so that a test need not fill a gigabyte.
func (vm *VM) SetMaxGrowth(limit uint64) { vm.watch(limit) }
