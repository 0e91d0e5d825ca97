package config

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// SameSettings compares two views of a configuration, such as the running and the saved
// one. Their headings, comments, indentation, end markers and log messages do not count.
func (s *Syntax) SameSettings(a, b string, logs pattern.Set) bool {
	settings := func(text string) (lines []string) {
		for line := range strings.Lines(s.Comparable(s.trim(text))) {
			if line = strings.TrimSpace(line); line != "" && !isComment(line) && !s.Ends.MatchString(line) && logs.Index(pattern.View(line)) != 0 {
				lines = append(lines, line)
			}
		}
		return lines
	}
	return slices.Equal(settings(a), settings(b))
}
