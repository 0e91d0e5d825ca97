// Package asciicast records dialogues as asciicast v2, and plays the device back
// from them. docs/reference/recordings.md defines the format.
package asciicast

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/text/secret"
)

// The codes of events.
const (
	codeOutput = "o"
	codeInput  = "i"
	codeMarker = "m"
)

// The labels of the markers that mean something to a replay.
const (
	connectionLabel = "connection " // and its number, from 1
	hangupLabel     = "hangup"
)

// JSON holds only Unicode, so two ranges of it stand for other things.
const (
	rawByteBase = 0xEF00  // plus a byte above 127 that is no part of a character; for private use
	secretBase  = 0xE0100 // plus the number of a secret, after its mask; invisible
	maxSecrets  = 240     // which is the size of that range
)

func isRawByte(r rune) bool { return rawByteBase+0x80 <= r && r <= rawByteBase+0xFF }

func isSecretNumber(r rune) bool { return secretBase <= r && r < secretBase+maxSecrets }

// appendText appends data as the inside of a JSON string.
func appendText(line, data []byte) []byte {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		switch {
		case r == '"' || r == '\\':
			line = append(line, '\\', byte(r))
		case r == '\r':
			line = append(line, `\r`...)
		case r == '\n':
			line = append(line, `\n`...)
		case r < ' ' || 0x7F <= r && r < 0xA0:
			line = fmt.Appendf(line, `\u%04x`, r)
		case r == utf8.RuneError && size == 1, isRawByte(r), isSecretNumber(r):
			line, size = fmt.Appendf(line, `\u%04x`, rawByteBase+int(data[0])), 1
		default:
			line = append(line, data[:size]...)
		}
		data = data[size:]
	}
	return line
}

// appendMask appends what stands for the secret with the given number.
func appendMask(line []byte, number int) []byte {
	line = append(line, secret.Mask...)
	if number < maxSecrets {
		line = utf8.AppendRune(line, rune(secretBase+number))
	}
	return line
}

// A key is the least part of a recording's text: a character, a byte or a mask.
type key string

// firstKey returns the key with which text, which is not empty, starts.
func firstKey(text string) key {
	rest, masked := strings.CutPrefix(text, secret.Mask)
	next, size := utf8.DecodeRuneInString(rest)
	if masked && !isSecretNumber(next) {
		// The stars of a numbered mask may follow others.
		if after, _ := utf8.DecodeRuneInString(strings.TrimLeft(rest[:min(len(rest), 2*len(secret.Mask))], "*")); !isSecretNumber(after) {
			return secret.Mask
		}
		return "*"
	}
	return key(text[:len(text)-len(rest)+size])
}

func (k key) isSecret() bool { return strings.HasPrefix(string(k), secret.Mask) }

// plain returns the bytes that k stands for, or a bare mask.
func (k key) plain() string {
	if k.isSecret() {
		return secret.Mask
	}
	if r, _ := utf8.DecodeRuneInString(string(k)); isRawByte(r) {
		return string([]byte{byte(r - rawByteBase)})
	}
	return string(k)
}

// decode returns the bytes that text stands for, with the secrets that are known filled in.
func decode(text string, known map[key]string) []byte {
	data := make([]byte, 0, len(text))
	for text != "" {
		if text[0] < utf8.RuneSelf && text[0] != '*' {
			data, text = append(data, text[0]), text[1:]
			continue
		}
		k := firstKey(text)
		value, ok := known[k]
		if !ok {
			value = k.plain()
		}
		data, text = append(data, value...), text[len(k):]
	}
	return data
}
