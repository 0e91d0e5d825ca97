// Package backlog keeps a reader that is slow, stalled or gone from stopping the
// work whose output it reads.
package backlog

import (
	"fmt"
	"sync"
	"time"
)

const (
	// maxBytes is how much text may wait for its reader.
	maxBytes = 8 << 20
	// entryOverhead is the memory that an entry takes besides its text.
	entryOverhead = 64
	// patience is how long a reader may take nothing before it counts as stalled.
	patience = time.Second
)

// A Queue delivers text in order, from a goroutine of its own. When it is full, Add
// waits for a reader that still reads, and drops the text for one that has stalled.
// The zero Queue is ready, and is safe for concurrent use.
type Queue struct {
	mu        sync.Mutex
	entries   []entry // the first is being delivered
	bytes     int
	dropped   int       // bytes, since the last entry
	delivered int       // entries
	movedAt   time.Time // when the delivery of the first entry began
	moved     chan struct{}
}

type entry struct {
	text    string
	deliver func(text string)
}

// Add queues a call of deliver. If text was dropped before it, a line that says so comes first.
func (q *Queue) Add(text string, deliver func(text string)) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.bytes > maxBytes {
		if !q.awaitMove() {
			q.dropped += len(text)
			return
		}
	}
	if len(q.entries) == 0 {
		q.movedAt = time.Now()
		go q.drain()
	}
	if q.dropped > 0 {
		text = fmt.Sprintf("\nteltool: %d bytes are missing here, since nobody was reading\n%s", q.dropped, text)
		q.dropped = 0
	}
	q.entries, q.bytes = append(q.entries, entry{text, deliver}), q.bytes+len(text)+entryOverhead
}

func (q *Queue) drain() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.entries) > 0 {
		first := q.entries[0]
		q.mu.Unlock()
		first.deliver(first.text)
		q.mu.Lock()
		q.entries[0] = entry{}
		q.entries, q.bytes = q.entries[1:], q.bytes-len(first.text)-entryOverhead
		q.delivered, q.movedAt = q.delivered+1, time.Now()
		if q.moved != nil {
			close(q.moved)
			q.moved = nil
		}
	}
}

// awaitMove waits, with the lock released, until an entry has been delivered.
// It returns false if the reader has stalled.
func (q *Queue) awaitMove() bool {
	left := patience - time.Since(q.movedAt)
	if left <= 0 {
		return false
	}
	moved := q.nextMove()
	q.mu.Unlock()
	defer q.mu.Lock()
	select {
	case <-moved:
	case <-time.After(left):
	}
	return true
}

func (q *Queue) nextMove() <-chan struct{} {
	if q.moved == nil {
		q.moved = make(chan struct{})
	}
	return q.moved
}

// Flush waits until what is queued now has been delivered, however long that takes.
func (q *Queue) Flush() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for last := q.delivered + len(q.entries); q.delivered < last; q.mu.Lock() {
		moved := q.nextMove()
		q.mu.Unlock()
		<-moved
	}
}

// FlushUnlessStalled is Flush for a program that is ending, and must not wait for ever.
func (q *Queue) FlushUnlessStalled() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for last := q.delivered + len(q.entries); q.delivered < last; {
		if !q.awaitMove() {
			return
		}
	}
}
