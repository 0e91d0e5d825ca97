package report

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/files"
)

const (
	// spoolMemory is how much of a spool is kept in memory.
	spoolMemory = 256 << 10
	// maxSpool keeps a script that prints for ever from filling the disk.
	maxSpool = 4 << 30
)

// A Spool holds output until it is reported: the start in memory, and the rest in a
// temporary file. The zero Spool is empty.
type Spool struct {
	mu   sync.Mutex
	head []byte
	file *os.File
	size int64
	last byte
	err  error // the first failure, after which nothing is taken
}

func (s *Spool) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil || len(p) == 0 {
		return 0, s.err
	}
	if s.err = s.store(p); s.err != nil {
		return 0, s.err
	}
	s.size, s.last = s.size+int64(len(p)), p[len(p)-1]
	return len(p), nil
}

func (s *Spool) store(p []byte) (err error) {
	switch size := s.size + int64(len(p)); {
	case size > maxSpool:
		return fault.Errorf(fault.Limit, "more than %d GiB were printed; write to a file instead", maxSpool>>30)
	case size <= spoolMemory:
		s.head = append(s.head, p...)
		return nil
	case s.file == nil:
		s.file, err = files.CreateScratch()
	}
	if err == nil {
		_, err = s.file.Write(p)
	}
	if err != nil {
		return fmt.Errorf("holding the output: %w", err)
	}
	return nil
}

// Err returns the first failure to write, if any.
func (s *Spool) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// reader reads from the start. The writing must be over.
func (s *Spool) reader() io.Reader {
	head := bytes.NewReader(s.head)
	if s.file == nil {
		return head
	}
	return io.MultiReader(head, io.NewSectionReader(s.file, 0, s.size-head.Size()))
}

func (s *Spool) endsMidLine() bool { return s.size > 0 && s.last != '\n' }

func (s *Spool) discard() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file != nil {
		s.file.Close()
	}
	s.head, s.file, s.err = nil, nil, cmp.Or(s.err, os.ErrClosed)
}
