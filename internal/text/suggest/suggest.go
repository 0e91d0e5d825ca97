// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxNameLen limits the quadratic comparison. A longer name is not treated as a typo.
const maxNameLen = 128

// Nearest returns the name most like got, or "" if none is close.
func Nearest(got string, names []string) string {
	if got == "" || len(got) > maxNameLen {
		return ""
	}
	got = strings.ToLower(got)
	tolerance := max(2, len(got)/3)
	nearest, minDistance := "", tolerance+1
	for _, name := range names {
		lower := strings.ToLower(name)
		distance := levenshtein.ComputeDistance(got, lower)
		if distance == 2 && slices.Equal(slices.Sorted(slices.Values([]byte(got))), slices.Sorted(slices.Values([]byte(lower)))) {
			distance = 1 // Two swapped letters count as one typo.
		}
		if min(len(got), len(lower)) > 2 && (strings.Contains(lower, got) || strings.Contains(got, lower)) {
			distance = min(distance, tolerance)
		}
		if distance < minDistance && distance < max(len(got), len(lower)) {
			nearest, minDistance = name, distance
		}
	}
	return nearest
}

// Unknown returns the error for a wrong name, such as
//
//	unknown option "timout"; did you mean "timeout"?
//
// If no name is close, it lists them all.
func Unknown(what, got string, names []string) error {
	if nearest := Nearest(got, names); nearest != "" {
		return fmt.Errorf("unknown %s %.128q; did you mean %q?", what, got, nearest)
	}
	return fmt.Errorf("unknown %s %.128q; choose from %s", what, got, strings.Join(names, ", "))
}
