package inventory

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/text/suggest"
)

// Limit keeps the devices that match a pattern, except those that match a pattern starting
// with "!". A pattern is a glob for the name, or COLUMN=GLOB, and ignores case. A pattern
// that matches nothing is an error, since it is probably a typo.
func Limit(devices []*Device, patterns []string) ([]*Device, error) {
	if len(patterns) == 0 {
		return devices, nil
	}
	patterns = splitLists(devices, patterns)
	excludes := func(pattern string) bool { return strings.HasPrefix(pattern, "!") }
	wantsAll := !slices.ContainsFunc(patterns, func(pattern string) bool { return !excludes(pattern) })
	wanted, excluded := make([]bool, len(devices)), make([]bool, len(devices))
	for _, pattern := range patterns {
		marks := wanted
		if excludes(pattern) {
			marks, pattern = excluded, pattern[1:]
		}
		if err := mark(devices, pattern, marks); err != nil {
			return nil, err
		}
	}
	var kept []*Device
	for at, d := range devices {
		if (wantsAll || wanted[at]) && !excluded[at] {
			kept = append(kept, d)
		}
	}
	if len(kept) == 0 {
		return nil, errors.New("no device is left")
	}
	return kept, nil
}

// splitLists takes "sw1,sw2" for two patterns, unless some device matches it as one.
func splitLists(devices []*Device, patterns []string) (split []string) {
	for _, pattern := range patterns {
		if strings.Contains(pattern, ",") && mark(devices, strings.TrimPrefix(pattern, "!"), make([]bool, len(devices))) != nil {
			split = append(split, strings.Split(pattern, ",")...)
		} else {
			split = append(split, pattern)
		}
	}
	return split
}

func mark(devices []*Device, pattern string, marks []bool) error {
	column, glob, byColumn := strings.Cut(pattern, "=")
	if !byColumn {
		column, glob = "name", pattern
	}
	// path.Match treats a slash specially, and names do not.
	fold := func(text string) string { return strings.ReplaceAll(strings.ToLower(text), "/", "\x00") }
	glob = fold(glob)
	matches := func(value string) bool {
		matched, _ := path.Match(glob, fold(value)) // A malformed glob can still equal a name.
		return matched
	}
	found := false
	for at, d := range devices {
		value, _ := d.Var(column)
		if strings.EqualFold(d.Name, pattern) || matches(value) || byColumn && slices.ContainsFunc(strings.Split(value, ","), matches) {
			marks[at], found = true, true
		}
	}
	if found {
		return nil
	}
	names := make([]string, len(devices))
	for at, d := range devices {
		names[at] = d.Name
	}
	if nearest := suggest.Nearest(pattern, names); nearest != "" {
		return fmt.Errorf("no device matches %.128q; did you mean %q?", pattern, nearest)
	}
	return fmt.Errorf("no device matches %.128q", pattern)
}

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
