// Package enter recognises the Enter key in what a telnet client sends, which
// may be CR LF, CR NUL, a bare CR or a bare LF.
package enter

import "bytes"

// Folder makes one byte of each Enter, however the stream is split. The zero
// value is ready for use.
type Folder struct{ afterCR bool }

// Fold rewrites data in place, so that CR LF, CR NUL and CR each become key.
// It does not wait to see what follows a CR.
func (f *Folder) Fold(data []byte, key byte) []byte {
	folded := data[:0]
	for len(data) > 0 {
		if f.afterCR && (data[0] == '\n' || data[0] == 0) {
			data = data[1:]
		}
		var line []byte
		line, data, f.afterCR = bytes.Cut(data, []byte{'\r'})
		folded = append(folded, line...)
		if f.afterCR {
			folded = append(folded, key)
		}
	}
	return folded
}
