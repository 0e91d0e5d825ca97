package inventory

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/suggest"
)

// Limit keeps the devices that match any pattern, except those that match a pattern starting
// with "!". A pattern is a glob for the name, COLUMN=GLOB, or @FILE for a list of names, and
// ignores case. A pattern that matches nothing is an error, since it is probably a typo.
// Only empty lists can leave no device.
func Limit(devices []*Device, patterns []string) ([]*Device, error) {
	if len(patterns) == 0 {
		return devices, nil
	}
	wantsAll := true
	wanted, excluded := make([]bool, len(devices)), make([]bool, len(devices))
	for _, pattern := range splitLists(devices, patterns) {
		pattern, excludes := strings.CutPrefix(pattern, "!")
		marks := excluded
		if !excludes {
			marks, wantsAll = wanted, false
		}
		if err := mark(devices, pattern, marks); err != nil {
			return nil, err
		}
	}
	kept := keep(devices, func(at int) bool { return (wantsAll || wanted[at]) && !excluded[at] })
	if len(kept) == 0 && (wantsAll || slices.Contains(wanted, true)) {
		return nil, errNoneLeft
	}
	return kept, nil
}

var errNoneLeft = errors.New("no device is left")

// Where keeps the devices that meet every condition: COLUMN=GLOB or COLUMN!=GLOB.
// A condition must match some device of listed, the whole inventory.
func Where(listed, devices []*Device, conditions []string) ([]*Device, error) {
	if len(conditions) == 0 {
		return devices, nil
	}
	rejected := map[*Device]bool{}
	for _, condition := range conditions {
		column, glob, valid := strings.Cut(condition, "=")
		if !valid {
			return nil, fmt.Errorf("write COLUMN=GLOB, as in site=Oslo, not %.128q", condition)
		}
		negated := strings.HasPrefix(column, "!") || strings.HasSuffix(column, "!")
		marks := make([]bool, len(listed))
		for _, pattern := range splitValues(listed, strings.Trim(column, "!"), glob) {
			if err := mark(listed, pattern, marks); err != nil {
				return nil, err
			}
		}
		for at, d := range listed {
			if marks[at] == negated {
				rejected[d] = true
			}
		}
	}
	kept := keep(devices, func(at int) bool { return !rejected[devices[at]] })
	if len(kept) == 0 && len(devices) > 0 {
		return nil, errNoneLeft
	}
	return kept, nil
}

func keep(devices []*Device, wanted func(at int) bool) (kept []*Device) {
	for at, d := range devices {
		if wanted(at) {
			kept = append(kept, d)
		}
	}
	return kept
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

// splitValues likewise takes "site=Oslo,Bergen" for a pattern for each site.
func splitValues(devices []*Device, column, globs string) []string {
	patterns := splitLists(devices, []string{column + "=" + globs})
	for at := 1; at < len(patterns); at++ {
		patterns[at] = column + "=" + patterns[at]
	}
	return patterns
}

func mark(devices []*Device, pattern string, marks []bool) error {
	if list, isList := strings.CutPrefix(pattern, "@"); isList &&
		!slices.ContainsFunc(devices, func(d *Device) bool { return strings.EqualFold(d.Name, pattern) }) {
		return markListed(devices, list, marks)
	}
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
	return noMatch(devices, pattern)
}

func markListed(devices []*Device, list string, marks []bool) error {
	if list == "-" || list == "" {
		return errors.New("write the name of a file after @")
	}
	file, err := files.ReadText(list, nil)
	if err != nil {
		return err
	}
	places := make(map[string]int, len(devices))
	for at, d := range devices {
		places[strings.ToLower(d.Name)] = at
	}
	return file.EachName(func(name string) error {
		at, found := places[strings.ToLower(name)]
		if !found {
			return noMatch(devices, name)
		}
		marks[at] = true
		return nil
	})
}

func noMatch(devices []*Device, pattern string) error {
	if nearest := suggest.Nearest(pattern, Names(devices)); nearest != "" {
		return fmt.Errorf("no device matches %.128q; did you mean %q?", pattern, nearest)
	}
	return fmt.Errorf("no device matches %.128q", pattern)
}

// Names returns the devices' names.
func Names(devices []*Device) []string {
	names := make([]string, len(devices))
	for at, d := range devices {
		names[at] = d.Name
	}
	return names
}
