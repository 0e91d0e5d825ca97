// Package scriptgen watches a person work on a device, and writes a Lua script
// that does the same.
package scriptgen

import (
	"bytes"
	"strings"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/text/asciicast"
	"github.com/teltool/teltool/internal/text/vt"
)

// maxKept limits the output kept while waiting for the echo of a typed line.
const maxKept = 256 << 10

// A step is one thing that the person did.
type step struct {
	kind    stepKind
	keys    string         // as typed, without Enter
	text    string         // as meant
	command engine.Command // of a signal

	prompt      string        // the cursor's line at the first key
	at          int           // the index of that line in Recorder.lines
	afterAnswer bool          // the device had answered the step before
	echoed      bool          // by the client
	after       string        // the last line that the device had finished
	pause       time.Duration // since the step before
	refusal     bool          // the device refused the step before
	isSecret    bool
}

type stepKind int

const (
	line      stepKind = iota // ended with Enter
	key                       // acted on at once
	pagerKey                  // likewise, at a pager's prompt
	signal                    // sent as a TELNET command
	abandoned                 // never finished
)

// Recorder is a console's Observer.
type Recorder struct {
	hide   func(secrets ...string)
	track  *asciicast.Track
	cols   int
	screen *vt.Screen

	lines    []string // output that steps not yet analyzed may need
	kept     int      // bytes in lines
	lastLine string   // that is not blank, since the last step
	answered bool     // the device has begun a new line since the last step
	echoDue  bool     // the next line to end is the one that was typed
	lastStep time.Time

	steps       []step
	numAnalyzed int   // how many of steps
	typing      *step // the line that is not finished
	afterCR     bool
}

// New returns a Recorder for a window of the size that the device was told. It
// passes what is typed without echo to hide. track may be nil.
func New(cols, rows int, hide func(secrets ...string), track *asciicast.Track) *Recorder {
	return &Recorder{hide: hide, track: track, cols: cols, screen: vt.NewScreen(cols, rows), answered: true, lastStep: time.Now()}
}

// Received takes the device's output.
func (r *Recorder) Received(data []byte) {
	r.track.Output(data)
	r.render(data)
	if last := len(r.steps) - 1; last >= 0 && r.steps[last].kind != line {
		r.answered = true // Only Enter is sure to bring a new line.
	}
	if r.kept > maxKept {
		r.analyze()
	}
}

func (r *Recorder) render(data []byte) {
	r.screen.Render(data) // The person's terminal answers any queries.
	finished := r.screen.Lines()
	for text := range bytes.Lines(finished) {
		text = bytes.TrimSuffix(text, []byte("\n"))
		r.lines, r.answered = append(r.lines, string(text)), true
		if len(bytes.TrimSpace(text)) > 0 && !r.echoDue {
			r.lastLine = r.lines[len(r.lines)-1]
		}
		r.echoDue = false
	}
	r.kept += len(finished)
	r.screen.Discard(len(finished))
	if len(r.screen.Line()) > maxKept {
		r.screen.Clear()
	}
}

// Typed takes what the person sends.
func (r *Recorder) Typed(data []byte, echoed bool) {
	r.track.Input(data)
	for _, b := range terminalReplies().ReplaceAll(data, nil) {
		afterCR := r.afterCR
		if r.afterCR = b == '\r'; !afterCR || b != '\n' && b != 0 {
			r.press(b, echoed)
		}
	}
}

func (r *Recorder) press(b byte, echoed bool) {
	r.detectSingleKey()
	const interrupt, endOfFile, suspend = 'C' & 0x1f, 'D' & 0x1f, 'Z' & 0x1f
	if b == interrupt || b == suspend {
		r.end(abandoned)
	}
	fresh := r.typing == nil
	s := r.begin()
	s.echoed = echoed
	if b != '\r' && b != '\n' {
		s.keys += string([]byte{b})
	}
	switch {
	case fresh && pagerIn(s.prompt) != "" && !echoed:
		s.keys = string([]byte{b})
		r.end(pagerKey)
		r.screen.Clear()
	case b == '\r' || b == '\n':
		r.end(line)
		if r.echoDue = !echoed || s.afterAnswer; echoed && s.afterAnswer {
			r.render([]byte(s.keys + "\r\n"))
		}
	case fresh && (b == interrupt || b == endOfFile || b == suspend):
		r.end(key)
	}
}

// Signalled takes a key that the client sent as a command.
func (r *Recorder) Signalled(command engine.Command) {
	if erase, ok := map[engine.Command]byte{engine.EC: '\b', engine.EL: killLine}[command]; ok {
		r.press(erase, false)
		return
	}
	r.end(abandoned)
	r.begin().command = command
	r.end(signal)
}

// begin returns the step that is being typed, and starts one if need be.
func (r *Recorder) begin() *step {
	if r.typing != nil {
		return r.typing
	}
	s := &step{prompt: string(r.screen.Line()), after: r.lastLine, pause: time.Since(r.lastStep)}
	s.afterAnswer = r.answered && (looksLikePrompt(s.prompt) || s.prompt == "" && s.after != "")
	if s.refusal = isRefusal(r.lines); s.afterAnswer {
		r.analyze()
	}
	s.at, r.typing = len(r.lines), s
	return s
}

func (r *Recorder) end(kind stepKind) {
	if r.typing == nil {
		return
	}
	s := *r.typing
	s.kind, s.text = kind, s.keys
	if kind == line || kind == abandoned {
		s.text = applyEditKeys(s.keys)
	}
	r.steps, r.typing = append(r.steps, s), nil
	r.answered, r.lastLine, r.lastStep = kind == abandoned && s.afterAnswer, "", time.Now()
}

// detectSingleKey ends a step of one key that the device has acted on without
// waiting for Enter, as at "[confirm]" or in a menu.
func (r *Recorder) detectSingleKey() {
	s, now := r.typing, string(r.screen.Line())
	if s == nil || len(s.keys) != 1 || asksForSecret(s.prompt) || !looksLikePrompt(now) {
		return
	}
	if len(r.lines) > s.at && !strings.HasPrefix(now, s.prompt+s.keys) || !strings.HasPrefix(now, strings.TrimSpace(s.prompt)) {
		last := r.lastLine
		r.end(key)
		r.answered, r.lastLine = true, last
	}
}

// Finish ends the recording. Call it before the cast is closed, since only now
// are all secrets known.
func (r *Recorder) Finish(peerClosed bool) *Dialogue {
	if peerClosed {
		r.track.Hangup()
	}
	r.detectSingleKey()
	if r.typing != nil && len(r.typing.keys) == 1 && peerClosed && !asksForSecret(r.typing.prompt) {
		r.end(key) // It may be what made the device hang up.
	}
	last := step{prompt: string(r.screen.Line()), after: r.lastLine, afterAnswer: r.answered}
	if r.typing != nil {
		last = *r.typing
	}
	r.end(abandoned)
	r.render([]byte("\r\n"))
	r.analyze()
	return &Dialogue{steps: dropFailedSteps(r.steps), last: last, peerClosed: peerClosed}
}
