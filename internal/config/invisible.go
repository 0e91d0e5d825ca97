package config

import (
	"strings"
	"unicode"
)

// IsInvisible reports whether r looks like a space or like nothing, and is neither to a device.
func IsInvisible(r rune) bool { return r > unicode.MaxASCII && unicode.In(r, unicode.Z, unicode.Cf) }

// IsBlank reports whether a line shows nothing.
func IsBlank(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool { return !unicode.IsSpace(r) && !IsInvisible(r) })
}
