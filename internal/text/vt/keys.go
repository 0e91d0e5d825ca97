package vt

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/text/suggest"
)

// A Keyboard is what the bytes of a key depend on.
type Keyboard struct {
	Term              string // the terminal's type, such as "vt100"
	Enter             string
	ApplicationCursor bool // the peer has set DECCKM
}

// Key returns the bytes of a key: one of the names below, "ctrl-" and a letter, or one character.
func (k Keyboard) Key(name string) (string, error) {
	if utf8.RuneCountInString(name) == 1 {
		return name, nil
	}
	named, lower := k.namedKeys(), strings.ToLower(name)
	if key, found := named[lower]; found {
		return key, nil
	}
	if letter, found := strings.CutPrefix(lower, "ctrl-"); found && len(letter) == 1 && strings.ContainsAny(letter, `@abcdefghijklmnopqrstuvwxyz[\]^_`) {
		return string(rune(letter[0] & 0x1f)), nil
	}
	return "", suggest.Unknown("key", name, append(slices.Sorted(maps.Keys(named)), "ctrl-a"))
}

func (k Keyboard) namedKeys() map[string]string {
	cursor := "\x1b["
	if k.ApplicationCursor {
		cursor = "\x1bO"
	}
	home, end, backspace := "\x1b[1~", "\x1b[4~", "\x7f"
	switch term := strings.ToLower(k.Term); {
	case strings.HasPrefix(term, "xterm"):
		home, end = cursor+"H", cursor+"F"
	case strings.HasPrefix(term, "vt"), term == "ansi":
		backspace = "\b"
	}
	return map[string]string{
		"up": cursor + "A", "down": cursor + "B", "right": cursor + "C", "left": cursor + "D",
		"home": home, "end": end, "insert": "\x1b[2~", "delete": "\x1b[3~", "pageup": "\x1b[5~", "pagedown": "\x1b[6~",
		"enter": k.Enter, "tab": "\t", "backtab": "\x1b[Z", "backspace": backspace, "escape": "\x1b", "esc": "\x1b", "space": " ",
		"f1": "\x1bOP", "f2": "\x1bOQ", "f3": "\x1bOR", "f4": "\x1bOS", "f5": "\x1b[15~", "f6": "\x1b[17~",
		"f7": "\x1b[18~", "f8": "\x1b[19~", "f9": "\x1b[20~", "f10": "\x1b[21~", "f11": "\x1b[23~", "f12": "\x1b[24~",
	}
}
