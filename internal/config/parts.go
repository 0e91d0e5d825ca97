package config

import (
	"slices"
	"strings"
)

// A backup of several outputs holds the first as it is, and each other one under a heading.
const (
	headingStart = "!=== teltool part: "
	headingEnd   = " ===\n"
)

// PartHeading returns the line that stands before a part.
func PartHeading(title string) string { return headingStart + title + headingEnd }

// SplitParts returns the parts of a backup by their titles. The first has the title "".
func SplitParts(text string) map[string]string {
	parts := map[string]string{}
	for title := ""; ; {
		end := strings.Index(text, "\n"+headingStart) + 1
		if end == 0 {
			parts[title] = text
			return parts
		}
		parts[title] = text[:end]
		title, text, _ = strings.Cut(text[end+len(headingStart):], headingEnd)
	}
}

// checkOnePart refuses the heading of a part. What follows it belongs somewhere
// else, as in another context, and must not be typed where the first part goes.
func checkOnePart(lines []string, number int) error {
	at := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, headingStart) })
	if at < 0 {
		return nil
	}
	return lineError(number+at, "this is a backup of several parts, and only one at a time can be used; cut it at", lines[at])
}
