package report

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
)

// A shelf keeps a piece of text for each device until the run ends, in flat memory.
type shelf struct {
	spool  Spool
	pieces map[string]piece
}

type piece struct{ start, size int64 }

// put stores what write writes under a name.
func (s *shelf) put(name string, write func(io.Writer) error) error {
	start := s.spool.size
	err := write(&s.spool)
	if s.pieces == nil {
		s.pieces = map[string]piece{}
	}
	s.pieces[name] = piece{start, s.spool.size - start}
	return err
}

// get returns the text of a name. It is empty if there is none.
func (s *shelf) get(name string) io.Reader {
	p, head := s.pieces[name], int64(len(s.spool.head))
	inHead := bytes.NewReader(s.spool.head[min(p.start, head):min(p.start+p.size, head)])
	if inHead.Size() == p.size {
		return inHead
	}
	return io.MultiReader(inHead, io.NewSectionReader(s.spool.file, max(p.start-head, 0), p.size-inHead.Size()))
}

// printResults gives results a buffer for standard output, which keeps the first error.
func (c *Console) printResults(results func(stdout stream) error) error {
	return c.write(func(stdout, _ stream) error {
		buffered := bufio.NewWriter(stdout.Writer)
		stdout.Writer = buffered
		if err := cmp.Or(results(stdout), buffered.Flush()); err != nil {
			return fmt.Errorf("writing the results: %w", err)
		}
		return nil
	})
}
