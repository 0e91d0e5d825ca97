package shellfile

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"hash"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/fault"
)

// A checksum is a program at the far end, and the same function here. It guards against damage, not forgery.
type checksum struct {
	program string
	newHash func() hash.Hash
}

func (c checksum) of(data []byte) string {
	h := c.newHash()
	h.Write(data)
	return inHex(h)
}

func inHex(h hash.Hash) string { return hex.EncodeToString(h.Sum(nil)) }

// An encoding turns bytes into lines that a terminal leaves alone.
type encoding struct {
	decoder, encoder string // filters at the far end
	lineSize         int    // how many bytes fit in the 255 characters that any terminal takes
	appendLine       func(text, data []byte) []byte
	decodeLine       func(text string) ([]byte, error)
}

func base64Encoding() encoding {
	return encoding{"base64 -d", "base64", 180, base64.StdEncoding.AppendEncode, base64.StdEncoding.DecodeString}
}

// printfEncoding is for a BusyBox that was built without base64, as OpenWrt's is.
func printfEncoding(encoder string) encoding {
	return encoding{
		decoder: `while read -r _tl; do printf "$_tl"; done`, encoder: encoder, lineSize: 60,
		appendLine: func(text, data []byte) []byte {
			for _, b := range data {
				text = appendEscaped(text, b)
			}
			return text
		},
		decodeLine: func(text string) ([]byte, error) { return hex.DecodeString(strings.ReplaceAll(text, " ", "")) },
	}
}

// appendEscaped appends b as it is written in the format of printf(1).
func appendEscaped(text []byte, b byte) []byte {
	if 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || b == '/' || b == '.' {
		return append(text, b)
	}
	return fmt.Appendf(text, `\%03o`, b)
}

// encode starts each line with #, so that one which reaches the shell itself is a comment.
func (e encoding) encode(data []byte) (text string, lines int) {
	var encoded []byte
	for part := range slices.Chunk(data, e.lineSize) {
		encoded, lines = append(e.appendLine(append(encoded, '#'), part), '\n'), lines+1
	}
	return string(encoded), lines
}

// decode skips the lines that are no data, such as the kernel's messages.
func (e encoding) decode(text string) (data []byte) {
	for line := range strings.Lines(text) {
		if part, err := e.decodeLine(strings.TrimSpace(line)); err == nil {
			data = append(data, part...)
		}
	}
	return data
}

func (s *shell) findTools() error {
	output, _, err := s.try(Command{Text: "(for t in sha256sum sha1sum md5sum base64 od; do type $t >/dev/null 2>&1 && echo +$t; done)"})
	if err != nil {
		return err
	}
	has := func(program string) bool { return strings.Contains(output, "+"+program) }
	checksums := []checksum{{"sha256sum", sha256.New}, {"sha1sum", sha1.New}, {"md5sum", md5.New}}
	at := slices.IndexFunc(checksums, func(c checksum) bool { return has(c.program) })
	if at < 0 {
		return fault.Errorf(fault.Command, "the device has none of sha256sum, sha1sum and md5sum, so a transfer could not be checked")
	}
	switch s.checksum = checksums[at]; {
	case has("base64"):
		s.encoding = base64Encoding()
	case has("od"):
		s.encoding = printfEncoding("od -An -v -tx1")
	default:
		s.encoding = printfEncoding(`hexdump -v -e '32/1 "%02x" "\n"'`)
	}
	return nil
}
