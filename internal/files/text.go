package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxTextSize is the size in bytes of the largest file that is read.
const MaxTextSize = 256 << 20

const byteOrderMark = "\ufeff"

// Text is a decoded file.
type Text struct {
	Name string
	Text string
	// Guess says what was assumed about the encoding, if anything. The user should see it.
	Guess string
}

// ReadText decodes the named file, or stdin if the name is "-".
func ReadText(name string, stdin io.Reader) (Text, error) {
	var data bytes.Buffer
	in := stdin
	if name == "-" {
		name = "stdin"
	} else {
		file, err := os.Open(name)
		if err != nil {
			return Text{}, err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil {
			if info.Size() > MaxTextSize {
				return Text{}, tooLarge(name)
			}
			data.Grow(int(info.Size()) + bytes.MinRead)
		}
		in = file
	}
	if _, err := data.ReadFrom(io.LimitReader(in, MaxTextSize+1)); err != nil {
		return Text{}, err
	}
	if data.Len() > MaxTextSize {
		return Text{}, tooLarge(name)
	}
	return DecodeText(name, data.Bytes())
}

func tooLarge(name string) error {
	return fmt.Errorf("%s is larger than the limit of %d MiB", name, MaxTextSize>>20)
}

// DecodeText returns the text in data. It knows UTF-8, UTF-16 and UTF-32, and takes
// a line that is none of them for Windows-1252.
func DecodeText(name string, data []byte) (Text, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return Text{}, fmt.Errorf("%s is a workbook, a document or an archive; save it as CSV or plain text", name)
	}
	data, err := NarrowText(name, data)
	if err != nil {
		return Text{}, err
	}
	file := Text{Name: name, Text: normalizeText(string(data))}
	if at := strings.IndexByte(file.Text, 0); at >= 0 {
		return Text{}, file.Errorf(1+strings.Count(file.Text[:at], "\n"), "a NUL byte: this is not a text file")
	}
	if utf8.ValidString(file.Text) {
		return file, nil
	}
	return decodeLegacy(file)
}

// NarrowText turns UTF-16 or UTF-32 into UTF-8, and returns any other data as it is.
func NarrowText(name string, data []byte) ([]byte, error) {
	wide := wideEncoding(data)
	if wide == nil {
		return data, nil
	}
	decoded, err := wide.NewDecoder().Bytes(data)
	if valid, _, damaged := bytes.Cut(decoded, []byte(string(utf8.RuneError))); err != nil || damaged {
		line := 1 + bytes.Count(valid, []byte("\n"))
		return nil, Text{Name: name}.Errorf(line, "the file starts as UTF-16 or UTF-32, but is damaged or cut short")
	}
	return decoded, nil
}

// Errorf returns an error that names a line of the file.
func (f Text) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.Name, line, fmt.Errorf(format, args...))
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or else by the
// zero bytes of the first ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	zero := func(at int) bool { return len(data) >= 4 && data[at] == 0 && data[at+2] == 0 }
	switch {
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe"), zero(1) && !zero(0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case has("\xfe\xff"), zero(0) && !zero(1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// normalizeText unifies line ends, and drops byte-order marks (of joined files too) and
// the Ctrl-Z with which DOS ends a file.
func normalizeText(text string) string {
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	text = strings.ReplaceAll(text, "\n"+byteOrderMark, "\n")
	return strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), "\x1a")
}

var errUnknownEncoding = errors.New("the text is neither UTF-8 nor Windows-1252; save the file as UTF-8")

func decodeLegacy(file Text) (Text, error) {
	var text strings.Builder
	text.Grow(len(file.Text))
	decoder := charmap.Windows1252.NewDecoder()
	number := 0
	for line := range strings.Lines(file.Text) {
		number++
		if !utf8.ValidString(line) {
			// A line that is partly UTF-8 would be garbled in either encoding.
			if wellFormed := strings.ToValidUTF8(line, ""); len(wellFormed) > utf8.RuneCountInString(wellFormed) {
				return Text{}, file.Errorf(number, "%w", errUnknownEncoding)
			}
			var err error
			if line, err = decoder.String(line); err != nil || strings.ContainsRune(line, utf8.RuneError) {
				return Text{}, file.Errorf(number, "%w", errUnknownEncoding)
			}
			if file.Guess == "" {
				file.Guess = fmt.Sprintf("%s:%d: not UTF-8, so read as Windows-1252", file.Name, number)
			}
		}
		text.WriteString(line)
	}
	file.Text = text.String()
	return file, nil
}
