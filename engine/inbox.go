package engine

import "slices"

// itemCost is added to the size of each inbox item, so that a stream of commands
// with no data is bounded too.
const itemCost = 32

// inbox holds data and commands, in order, until Read takes them.
type inbox struct {
	items []inboxItem
	size  int
}

// inboxItem is a run of data or, if that is nil, a command.
type inboxItem struct {
	data    []byte
	command Command
}

func (q *inbox) empty() bool { return len(q.items) == 0 }

func (q *inbox) pushData(data []byte) {
	if q.empty() || q.items[len(q.items)-1].data == nil {
		q.items = append(q.items, inboxItem{})
		q.size += itemCost
	}
	last := &q.items[len(q.items)-1]
	last.data = append(last.data, data...)
	q.size += len(data)
}

func (q *inbox) pushCommand(command Command) {
	q.items = append(q.items, inboxItem{command: command})
	q.size += itemCost
}

// pop moves data into p or, if it returns 0, takes a command.
func (q *inbox) pop(p []byte) (int, Command) {
	first := &q.items[0]
	n, command := copy(p, first.data), first.command
	first.data = first.data[n:]
	q.size -= n
	if len(first.data) == 0 {
		first.data = nil
		q.items = q.items[1:]
		q.size -= itemCost
	}
	if q.empty() {
		q.items = nil
	}
	return n, command
}

func (q *inbox) dropData() {
	q.items = slices.DeleteFunc(q.items, func(item inboxItem) bool { return item.data != nil })
	q.size = len(q.items) * itemCost
}
