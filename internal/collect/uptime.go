package collect

import (
	"strconv"
	"strings"
)

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

// uptimeSeconds reads the forms in which devices give a length of time, such as "1 year, 2 weeks",
// "6w5d11h", "8 days, 11:47:39" and "70,03:16:47". A year has 365 days, as on IOS.
func uptimeSeconds(text string) (seconds int64, understood bool) {
	const (
		amount = `(?P<number>\d{1,10})(\.\d+)?\s*(?P<unit>[a-z]+)(\(s\))?`
		clock  = `((?P<days>\d{1,5})[,:](?P<h>\d\d?):(?P<m>\d\d?):(?P<s>\d\d?)|(?P<h>\d{1,6}):(?P<m>\d\d?)(:(?P<s>\d\d?))?)(\.\d+)?`
		part   = `(` + clock + `|` + amount + `)([-,.:\s]|and\b)*(?P<rest>.*)`
	)
	if whole, _, _ := strings.Cut(text, "."); pattern(`\d{1,10}(\.\d+)?$`).matches(text) { // as in /proc/uptime
		text = whole + "s"
	}
	text = strings.Replace(text, "under a minute", "0 minutes", 1) // AOS-CX
	for text != "" {
		found := Row{}
		if !pattern(part).fill(found, text) {
			return 0, false
		}
		number := func(field string) int64 {
			n, _ := strconv.ParseInt(found[field], 10, 64) // a missing one is zero
			return n
		}
		unit := secondsIn(found["unit"])
		if unit == 0 && found["unit"] != "" {
			return 0, false
		}
		seconds += number("number")*unit + number("days")*day + number("h")*hour + number("m")*minute + number("s")
		text, understood = found["rest"], true
	}
	return seconds, understood
}

// secondsIn returns 0 for an unknown unit.
func secondsIn(unit string) int64 {
	switch strings.ToLower(unit) {
	case "y", "year", "years":
		return 365 * day
	case "w", "week", "weeks":
		return 7 * day
	case "d", "day", "days":
		return day
	case "h", "hr", "hrs", "hour", "hours":
		return hour
	case "m", "min", "mins", "minute", "minutes":
		return minute
	case "s", "sec", "secs", "second", "seconds":
		return 1
	}
	return 0
}
