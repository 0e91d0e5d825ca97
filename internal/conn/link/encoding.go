package link

import (
	"errors"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/internal/fault"
)

// transcoded converts between UTF-8 and the stream's character set. It does not use
// transform.Reader, which cannot continue after a read timeout.
type transcoded struct {
	deadline.Conn
	decoder, encoder transform.Transformer

	undecoded, unencoded []byte // the start of a character
	decoded              []byte
}

func transcode(conn deadline.Conn, charset encoding.Encoding) *transcoded {
	return &transcoded{Conn: conn, decoder: charset.NewDecoder(), encoder: charset.NewEncoder()}
}

func (t *transcoded) Read(p []byte) (int, error) {
	for len(t.decoded) == 0 {
		n, err := t.Conn.Read(p)
		if n == 0 {
			return 0, err
		}
		if t.decoded, t.undecoded, err = convert(t.decoder, append(t.undecoded, p[:n]...)); err != nil {
			return 0, err
		}
	}
	n := copy(p, t.decoded)
	t.decoded = t.decoded[n:]
	return n, nil
}

// Write sends nothing if p has a character that the character set lacks.
func (t *transcoded) Write(p []byte) (int, error) {
	encoded, rest, err := convert(t.encoder, append(t.unencoded, p...))
	if t.unencoded = rest; err != nil {
		return 0, fault.Errorf(fault.Script, "the text has a character that the encoding lacks")
	}
	if _, err := t.Conn.Write(encoded); err != nil {
		return 0, err
	}
	return len(p), nil
}

// convert converts the complete characters in text. rest is an incomplete last character.
func convert(t transform.Transformer, text []byte) (converted, rest []byte, err error) {
	const maxCharSize = 4 // No character of any set is longer.
	converted = make([]byte, maxCharSize*len(text))
	written, read, err := t.Transform(converted, text, false)
	if err != nil && !errors.Is(err, transform.ErrShortSrc) {
		return nil, nil, err
	}
	return converted[:written], slices.Clone(text[read:]), nil
}
