package asciicast

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/enter"
)

// maxKeys bounds what was typed in one recording, since each key costs memory.
const maxKeys = 4 << 20

// A Recording is what a device said, and in answer to what.
type Recording struct {
	// IsProbe, if set before Handler is called, tells which commands change nothing. One
	// that is not in the recording gets an empty answer instead of failing the replay.
	// Around are the recorded commands before and after that place.
	IsProbe func(line string, around []string) bool

	name        string
	connections []*connection
}

// A connection is one client's part of a recording.
type connection struct {
	greeting string
	steps    []step
	turns    []turn // the same steps, grouped
	echoes   bool
	isProbe  func(line string, around []string) bool // may be nil
	lastLine int
	hangup   bool
}

// A step is a key, and all that the device said between it and the next.
type step struct {
	key   key
	reply string
	line  int
}

// A draft is a connection that is being read.
type draft struct {
	connection
	reply strings.Builder // to the last step
	enter enter.Folder
}

// Parse reads a recording. An error names the file and the line.
func Parse(file files.Text) (*Recording, error) {
	if file.Guess != "" {
		return nil, fmt.Errorf("the recording is damaged: %s", file.Guess)
	}
	header, events, _ := strings.Cut(file.Text, "\n")
	if err := checkHeader(header); err != nil {
		return nil, file.Errorf(1, "%v", err)
	}
	r := reader{current: connectionLabel + "1", drafts: map[string]*draft{}}
	line := 1
	for text := range strings.Lines(events) {
		if line++; strings.TrimSpace(text) == "" {
			continue
		}
		if err := r.add(text, line); err != nil {
			return nil, file.Errorf(line, "%v", err)
		}
	}
	if len(r.connections) == 0 {
		return nil, file.Errorf(line, "the recording has neither input nor output")
	}
	for _, d := range r.drafts {
		d.endReply()
		d.spreadEchoes()
		d.findTurns()
	}
	return &Recording{name: file.Name, connections: r.connections}, nil
}

func checkHeader(text string) error {
	var header struct{ Version json.Number }
	if json.Unmarshal([]byte(text), &header) != nil || header.Version == "" {
		return errors.New(`not an asciicast recording: it should start with a header such as {"version": 2, "width": 80, "height": 24}`)
	}
	if version, _ := header.Version.Float64(); version != 2 {
		return fmt.Errorf("this is version %.20s of asciicast, and only version 2 can be replayed", header.Version)
	}
	return nil
}

type reader struct {
	connections []*connection
	drafts      map[string]*draft // by label
	current     string
	keys        int
}

func (r *reader) add(text string, line int) error {
	code, data, err := parseEvent(text)
	switch {
	case err != nil:
		return err
	case code == codeOutput:
		r.draft(line).reply.WriteString(data)
	case code == codeInput:
		if r.keys += len(data); r.keys > maxKeys {
			return fmt.Errorf("more than %d MiB was typed", maxKeys>>20)
		}
		r.draft(line).addKeys(data, line)
	case code == codeMarker && data == hangupLabel:
		r.draft(line).hangup = true
	case code == codeMarker && isConnectionLabel(data):
		r.current = data
	}
	return nil
}

func isConnectionLabel(label string) bool {
	number, ok := strings.CutPrefix(label, connectionLabel)
	return ok && number != "" && strings.Trim(number, "0123456789") == ""
}

func parseEvent(text string) (code, data string, err error) {
	const form = `an event should be [seconds, "code", "text"]`
	var fields []any
	if err := json.Unmarshal([]byte(text), &fields); err != nil {
		if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
			return "", "", fmt.Errorf("the event is damaged at column %d: %w", bad.Offset, bad)
		}
		return "", "", errors.New(form)
	}
	if len(fields) != 3 {
		return "", "", fmt.Errorf("%s, but this has %d parts", form, len(fields))
	}
	seconds, isTime := fields[0].(float64)
	code, isCode := fields[1].(string)
	data, isText := fields[2].(string)
	if !isTime || seconds < 0 || !isCode || !isText {
		return "", "", errors.New(form)
	}
	return code, data, nil
}

// draft returns the connection that the event on line belongs to.
func (r *reader) draft(line int) *draft {
	d := r.drafts[r.current]
	if d == nil {
		d = &draft{}
		r.drafts[r.current], r.connections = d, append(r.connections, &d.connection)
	}
	d.lastLine = line
	return d
}

func (d *draft) addKeys(typed string, line int) {
	for typed = string(d.enter.Fold([]byte(typed), '\n')); typed != ""; {
		d.endReply()
		k := firstKey(typed)
		d.steps, typed = append(d.steps, step{key: k, line: line}), typed[len(k):]
	}
}

func (d *draft) endReply() {
	if len(d.steps) == 0 {
		d.greeting = d.reply.String()
	} else {
		d.steps[len(d.steps)-1].reply = d.reply.String()
	}
	d.reply.Reset()
}
