package store

import (
	"fmt"
	"strconv"
	"time"
)

// maxAgeDigits keeps a revision such as 123456d from being read as an age.
const maxAgeDigits = 4

// ParseAge reads a length of time such as 90m, 36h, 7d or 2w.
func ParseAge(text string) (time.Duration, error) {
	const day = 24 * time.Hour
	if digits := len(text) - 1; digits >= 1 && digits <= maxAgeDigits {
		unit := map[byte]time.Duration{'s': time.Second, 'm': time.Minute, 'h': time.Hour, 'd': day, 'w': 7 * day}[text[digits]]
		if count, err := strconv.ParseUint(text[:digits], 10, 16); err == nil && unit > 0 {
			return time.Duration(count) * unit, nil
		}
	}
	return 0, fmt.Errorf("%q is not an age such as 90m, 36h, 7d or 2w", text)
}

// parseMoment reads an age, a date or a time. A date alone stands for the end of that day.
func parseMoment(text string, now time.Time) (moment time.Time, ok bool) {
	if age, err := ParseAge(text); err == nil {
		return now.Add(-age), true
	}
	if day, err := time.ParseInLocation(time.DateOnly, text, now.Location()); err == nil {
		return day.AddDate(0, 0, 1).Add(-time.Second), true
	}
	for _, layout := range []string{time.RFC3339, time.DateTime, "2006-01-02T15:04:05", "2006-01-02 15:04", "2006-01-02T15:04"} {
		if moment, err := time.ParseInLocation(layout, text, now.Location()); err == nil {
			return moment, true
		}
	}
	return time.Time{}, false
}
