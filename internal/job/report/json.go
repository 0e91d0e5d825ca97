package report

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/teltool/teltool/lua"
)

// JSON is the report for programs: one line for each device.
type JSON struct{ Console *Console }

// A line is a jsonHead, the output, and a jsonTail. The output may be too large to hold.
type (
	jsonHead struct {
		Name    string  `json:"name"`
		Host    string  `json:"host"`
		Status  Status  `json:"status"`
		Seconds float64 `json:"seconds"`
	}
	jsonTail struct {
		Warnings []string        `json:"warnings"`
		Tests    []jsonTest      `json:"tests,omitempty"`
		Commands []CommandOutput `json:"commands,omitempty"`
		Rows     json.RawMessage `json:"rows,omitempty"`
		Change   *jsonChange     `json:"change,omitempty"`
		Fallback *jsonFallback   `json:"fallback,omitempty"`
		Error    *jsonError      `json:"error,omitempty"`
	}
	jsonFallback struct {
		Number   int    `json:"number"`
		Username string `json:"username"`
	}
	jsonTest struct {
		File    string     `json:"file"`
		Name    string     `json:"name"`
		Status  Status     `json:"status"`
		Seconds float64    `json:"seconds"`
		Error   *jsonError `json:"error,omitempty"`
	}
	jsonError struct {
		Kind    string `json:"kind"`
		Message string `json:"message"`
	}
)

// Report prints the device's line.
func (j JSON) Report(r *Result) error {
	tail := jsonTail{Warnings: append([]string{}, r.Warnings...), Change: newJSONChange(r.Change), Error: newJSONError(r.Err)}
	tail.Fallback = (*jsonFallback)(r.Fallback)
	tail.Commands, tail.Rows = r.Commands, newJSONRows(r.Table)
	for _, test := range r.Tests {
		tail.Tests = append(tail.Tests, jsonTest{test.File, test.Name, test.status(), seconds(test.Duration), newJSONError(test.Failure)})
	}
	return j.Console.write(func(stdout, _ stream) error {
		line := bufio.NewWriter(stdout) // which keeps the first error for Flush
		fmt.Fprintf(line, `{%s,"output":"`, insideJSON(jsonHead{r.Name, r.Host, r.Status, seconds(r.Duration)}))
		err := escapeJSON(line, r.Output.reader())
		fmt.Fprintf(line, "\",%s}\n", insideJSON(tail))
		if err = cmp.Or(err, line.Flush()); err != nil {
			return fmt.Errorf("writing the results: %w", err)
		}
		return nil
	})
}

// Finish has nothing to add.
func (JSON) Finish(*Summary) error { return nil }

func newJSONError(err *lua.Error) *jsonError {
	if err == nil {
		return nil
	}
	return &jsonError{err.Kind, err.Message}
}

func seconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1000 }

// escapeJSON writes text as the inside of a JSON string.
func escapeJSON(out io.Writer, text io.Reader) error {
	pieces := bufio.NewScanner(text)
	pieces.Split(wholeCharacters)
	for pieces.Scan() {
		if _, err := out.Write(insideJSON(pieces.Text())); err != nil {
			return err
		}
	}
	return pieces.Err()
}

// wholeCharacters splits a stream anywhere but inside a character.
func wholeCharacters(data []byte, atEOF bool) (advance int, piece []byte, err error) {
	end := len(data)
	for at := max(0, end-utf8.UTFMax+1); at < end && !atEOF; at++ {
		if !utf8.FullRune(data[at:]) {
			end = at
		}
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

// insideJSON encodes a value without the braces or quotes round it. It also
// escapes the control characters that JSON allows, since a terminal may be reading.
func insideJSON[T string | jsonHead | jsonTail](value T) []byte {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // none of these types can fail
	text := encoded.Bytes()[1 : encoded.Len()-len("}\n")]

	var escaped []byte
	for {
		at := bytes.IndexFunc(text, unicode.IsControl)
		if at < 0 {
			return append(escaped, text...)
		}
		control, size := utf8.DecodeRune(text[at:])
		escaped, text = fmt.Appendf(escaped, `%s\u%04x`, text[:at], control), text[at+size:]
	}
}
