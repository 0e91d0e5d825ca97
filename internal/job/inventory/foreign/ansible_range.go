package foreign

import (
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
)

var errTooManyHosts = errors.New("the ranges give more than the limit of 1,000,000 devices, or 10,000,000 settings")

// expandHostPattern returns the hosts of a pattern such as sw[01:04]-[a:b]:2001, and its port.
func expandHostPattern(pattern string) (names []string, port string, err error) {
	const maxPattern = 255 // as for a name in DNS
	if len(pattern) > maxPattern {
		return nil, "", fmt.Errorf("the host %.64q is longer than %d bytes", pattern, maxPattern)
	}
	if _, notIP := netip.ParseAddr(pattern); notIP == nil {
		return []string{pattern}, "", nil
	}
	if at := strings.LastIndexByte(pattern, ':'); at >= 0 && isDigits(pattern[at+1:]) && !strings.Contains(pattern[strings.LastIndexByte(pattern, ']')+1:at], ":") {
		pattern, port = pattern[:at], pattern[at+1:]
	}
	if _, notIP := netip.ParseAddr(strings.Trim(pattern, "[]")); notIP == nil {
		return []string{strings.Trim(pattern, "[]")}, port, nil
	}
	if pattern == "" {
		return nil, "", errors.New("the host is missing")
	}
	names = []string{""}
	for pattern != "" {
		head, rest, found := strings.Cut(pattern, "[")
		parts := []string{""}
		if pattern = ""; found {
			var bounds string
			bounds, pattern, _ = strings.Cut(rest, "]")
			if parts, err = expandRange(bounds); err != nil {
				return nil, "", err
			}
		}
		if len(parts) > MaxDevices/len(names) {
			return nil, "", errTooManyHosts
		}
		longer := make([]string, 0, len(names)*len(parts))
		for _, name := range names {
			for _, part := range parts {
				longer = append(longer, name+head+part)
			}
		}
		names = longer
	}
	return names, port, nil
}

// expandRange reads FIRST:LAST or FIRST:LAST:STEP, of numbers or of letters.
func expandRange(bounds string) (parts []string, err error) {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	first, rest, _ := strings.Cut(bounds, ":")
	last, stepText, hasStep := strings.Cut(rest, ":")
	number := func(text string) int {
		if n, err := strconv.ParseInt(text, 10, 31); err == nil {
			return int(n)
		}
		return -1
	}
	from, to, step, width := number("0"+first), number(last), 1, 0
	if hasStep {
		step = number(stepText)
	}
	isLetters := len(first) == 1 && len(last) == 1 && !isDigits(first)
	if isLetters {
		from, to = strings.Index(letters, first), strings.Index(letters, last)
	} else if len(first) > 1 && first[0] == '0' {
		width = len(first)
	}
	if from < 0 || to < from || step < 1 || width > 0 && len(last) != width {
		return nil, fmt.Errorf("[%.64s] is not a range such as [1:9], [01:20:2] or [a:f]", bounds)
	}
	if (to-from)/step >= MaxDevices {
		return nil, errTooManyHosts
	}
	for n := from; n <= to; n += step {
		if isLetters {
			parts = append(parts, letters[n:n+1])
		} else {
			parts = append(parts, fmt.Sprintf("%0*d", width, n))
		}
	}
	return parts, nil
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
