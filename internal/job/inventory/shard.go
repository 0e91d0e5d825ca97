package inventory

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Shard is part Number, from 1, of a fleet that is split Count ways. The zero
// Shard is the whole fleet. It is a flag's value.
type Shard struct{ Number, Count int }

// Set reads K/N.
func (s *Shard) Set(text string) error {
	k, n, _ := strings.Cut(text, "/")
	number, badNumber := strconv.Atoi(k)
	count, badCount := strconv.Atoi(n)
	if badNumber != nil || badCount != nil || number < 1 || number > count {
		return errors.New("write K/N with K from 1 to N, as in 2/4")
	}
	*s = Shard{number, count}
	return nil
}

func (s *Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Number, s.Count)
}

// Type names the value in help.
func (*Shard) Type() string { return "K/N" }

// Of returns the shard's devices. A device's shard depends on its name alone, so
// it stays there when others come and go.
func (s *Shard) Of(devices []*Device) []*Device {
	if s.Count == 0 {
		return devices
	}
	var kept []*Device
	for _, d := range devices {
		sum := sha256.Sum256([]byte(strings.ToLower(d.Name)))
		if binary.BigEndian.Uint64(sum[:])%uint64(s.Count) == uint64(s.Number-1) {
			kept = append(kept, d)
		}
	}
	return kept
}
