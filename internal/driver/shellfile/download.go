package shellfile

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/fault"
)

// Download returns the regular file at path, if it has at most limit bytes.
func (t Transfer) Download(ctx context.Context, path string, limit int64) ([]byte, error) {
	s, err := t.begin(ctx, path)
	if err != nil {
		return nil, err
	}
	defer s.end()
	file, exists, said, err := s.list("-lndL")
	switch {
	case err != nil:
		return nil, err
	case !exists:
		return nil, refusal("find the file", said)
	case file.kind != '-':
		return nil, fault.Errorf(fault.Command, "it is not a regular file")
	}
	err = s.mustAll("read the file", `(: <"$_tf")`, fmt.Sprintf(`_tr() { dd if="$_tf" bs=%d skip=$1 count=$2 2>/dev/null; }`, blockSize))
	if err != nil {
		return nil, err
	}
	data, err := s.receiveChunks(file.size, limit)
	if err != nil {
		return nil, err
	}
	if whole, err := s.matches("$_tf", int64(len(data)), s.checksum.of(data)); err != nil {
		return nil, err
	} else if !whole {
		return nil, fault.Errorf(fault.Incomplete, "the copy failed its checksum; the file may have changed while it was read")
	}
	return data, nil
}

// receiveChunks reads up to the end, and not up to the listed size, which is 0 in /proc.
func (s *shell) receiveChunks(listed, limit int64) (data []byte, err error) {
	for size, attempts, ended := firstChunk, 0, false; ; {
		if max(listed, int64(len(data))) > limit {
			return nil, fault.Errorf(fault.Limit, "the file is over the limit of %d bytes", limit)
		}
		if ended {
			return data, nil
		}
		started := time.Now()
		chunk, arrived, err := s.receiveChunk(len(data), size)
		if err != nil {
			return nil, err
		}
		if attempts++; arrived {
			data, ended = append(data, chunk...), len(chunk) < size
			size, attempts = nextChunk(size, time.Since(started)), 0
		} else if size = smallerChunk(size); attempts == maxAttempts {
			return nil, fmt.Errorf("%w; the link damages it, or the file keeps changing", damagedAt(int64(len(data))))
		}
		if err := s.report(int64(len(data)), max(listed, int64(len(data)))); err != nil {
			return nil, err
		}
	}
}

func (s *shell) receiveChunk(offset, size int) (chunk []byte, arrived bool, err error) {
	read := fmt.Sprintf("_tr %d %d", offset/blockSize, size/blockSize)
	// The checksum's line ends in a dash, so it is not taken for data.
	output, _, err := s.try(Command{Text: fmt.Sprintf("%s | %s; %[1]s | %[3]s", read, s.encoding.encoder, s.checksum.program)})
	chunk = s.encoding.decode(output)
	if arrived = strings.Contains(output, s.checksum.of(chunk)); err == nil && !arrived && strings.Contains(output, "not found") {
		err = refusal("read the file", output)
	}
	return chunk, arrived, err
}
