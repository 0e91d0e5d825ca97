package dialog

import (
	"bytes"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	// minWindow is the least that a line editor shows of a line that has scrolled sideways.
	minWindow = 12
	// minMessage is the shortest text in an echo that is taken for a log message, and not for noise.
	minMessage = 12
)

// An echo follows what the device shows of a typed line, and proves that it
// arrived as written. A long line may wrap, scroll sideways or be written over
// itself, so no one screen shows all of it. The echo therefore looks at the
// cursor's row each time before the cursor goes back, and adds up what it has seen.
type echo struct {
	dialog  *Dialog
	text    string // as much as has been typed, less last spaces
	special bool   // it holds a character that the line editor may act on
	isText  bool   // it is a line of a banner or the like, before which no prompt may come
	retyped bool   // an earlier attempt may not be erased, and would look like a second echo
	entered bool

	sighting         // as of the last time that the cursor went back
	rowStart  int    // where in text the cursor's row starts, if it goes on from the row above
	cutAt     int    // where an unknown message may have cut the row above
	spaced    bool   // the row above ended in a space
	returned  bool   // the cursor has gone back to the start of its row, with no line end
	rowEnded  bool   // a line end has come since the text was complete
	unmatched []byte // the cursor's row, if that is no echo

	stray   []string // whole lines that were no echo, no prompt and no known log message
	found   bool     // the line end after a complete echo has come, and is gone from the screen
	written int      // the screen's count at the last look
	height  int      // the length of the screen's lines at the last look
	rows    int
}

// A sighting is how much of the text has been shown.
type sighting struct {
	length   int
	complete bool
	differs  bool // the cursor's row shows something else
	logged   bool // the cursor's row ends in a log message
	prompted bool // a prompt stood before it
}

// follow renders data for as long as the echo is awaited, and returns the rest.
func (e *echo) follow(data []byte) []byte {
	for len(data) > 0 && e.isAwaited() {
		at := bytes.IndexAny(data, "\r\n\b\x1b")
		if at < 0 {
			at = len(data)
		}
		e.render(data[:at])
		if data = data[at:]; len(data) > 0 && e.isAwaited() {
			e.look(data[0])
			e.render(data[:1])
			data = data[1:]
		}
	}
	return data
}

// isAwaited gives up after more rows than any echo and the logs before it could fill.
func (e *echo) isAwaited() bool {
	maxRows := maxLogLines + len(e.text)/minWindow
	if e.dialog.echoes() == EchoNone {
		maxRows = 2
	}
	return !e.found && e.rows < maxRows
}

func (e *echo) render(data []byte) {
	screen := e.dialog.screen
	e.dialog.render(data)
	above, height := min(e.height, len(screen.Lines())), len(screen.Lines())
	if e.height = height; height == above {
		return
	}
	e.rows++
	e.rowStart, e.rowEnded, e.differs, e.returned = max(e.length, e.cutAt), e.complete, false, false
	if len(e.unmatched) > 0 {
		e.dialog.noteLateText(e.unmatched)
		e.stray, e.unmatched = append(e.stray, string(e.unmatched)), nil
	}
	// The line end of a message is not that of Enter.
	if e.found, e.logged = e.entered && e.complete && !e.logged, false; e.found {
		screen.Discard(pattern.EndOfLine(screen.Lines(), above) + 1)
	}
}

// look takes note of the cursor's row, just before the device sends control.
func (e *echo) look(control byte) {
	screen := e.dialog.screen
	if screen.Written() != e.written {
		row := screen.BeforeCursor()
		e.sighting, e.written, e.unmatched, e.cutAt = e.judge(string(row)), screen.Written(), nil, 0
		if e.differs {
			e.unmatched = bytes.Clone(bytes.TrimSpace(row))
			e.noteCut(string(e.unmatched))
		} else if control == '\r' || control == '\n' {
			e.spaced = bytes.HasSuffix(e.dialog.cutLog(row), []byte{' '})
		}
	}
	if control == '\r' {
		e.rowStart, e.returned = e.length, true
	}
}

// noteCut takes a row that may be the start of the echo and then an unknown message.
// It counts only if the next row goes on from exactly there.
func (e *echo) noteCut(row string) {
	row = strings.TrimLeft(strings.TrimPrefix(row, e.dialog.prompt.Text), " ")
	shared := commonPrefixLen(row, e.text)
	if shared < len(e.text) && len(row)-shared >= minMessage {
		e.cutAt = len(strings.TrimRight(e.text[:shared], " "))
		e.spaced = e.cutAt < shared
	}
}

// isClean reports whether the echo came with nothing before it.
func (e *echo) isClean() bool { return e.found && e.text != "" && !e.prompted && len(e.stray) == 0 }

// now returns the sighting with what the cursor's row shows so far.
func (e *echo) now() sighting {
	if screen := e.dialog.screen; screen.Written() != e.written && !e.found {
		return e.judge(string(screen.BeforeCursor()))
	}
	return e.sighting
}

func (e *echo) judge(row string) sighting {
	d, seen := e.dialog, e.sighting
	seen.differs, seen.logged = false, false
	length, prompted, matches := e.match(row)
	if !matches {
		cut := string(d.cutLog(pattern.View(row)))
		row, seen.logged = cut, cut != row
		length, prompted, matches = e.match(row)
	}
	seen.prompted = seen.prompted || prompted
	switch {
	case strings.TrimSpace(row) == "" && e.text != "":
	case matches:
		// After Enter, IOS scrolls back to the start of a long line.
		seen.length, seen.complete = length, length == len(e.text) || e.entered && seen.complete
	default:
		// Below a complete echo, an unknown line is a log message, unless the editor has acted.
		seen.differs, seen.complete = true, seen.complete && e.rowEnded && !e.special && !prompted
	}
	return seen
}

func (d *Dialog) cutLog(row []byte) []byte {
	if at := d.Facts.Logs.Index(row); at >= 0 {
		return row[:at]
	}
	return row
}

// match returns how much of the text has been shown, if row is part of its echo.
func (e *echo) match(row string) (length int, prompted, matches bool) {
	d := e.dialog
	row = strings.TrimRight(row, " ")
	if e.rowStart > 0 {
		if length, matches := e.matchNextRow(row, e.rowStart); matches {
			return length, false, true
		}
		// To wrap, bash prints the next character, a CR, and that character again.
		if length, matches := e.matchNextRow(row, e.rowStart-1); matches && e.returned {
			return length, false, true
		}
	}
	if before, matches := strings.CutSuffix(row, e.text); matches {
		if prompted, allowed := e.allowsBefore(before); allowed {
			return len(e.text), prompted, true
		}
	}
	if length, matches := shownPart(e.trimIndent(row), e.text); matches {
		return length, false, true
	}
	if row, prompted = strings.CutPrefix(strings.TrimLeft(row, " "), d.prompt.Text); !prompted && e.isText {
		row = strings.TrimPrefix(row, ">")
	}
	row = e.trimIndent(row)
	if length, matches := shownPart(row, e.text); matches {
		return length, prompted, true
	}
	if isRewrittenEcho(row, e.text, e.entered) || !e.retyped && isEchoedTwice(row, e.text) {
		return len(e.text), prompted, true
	}
	length, matches = e.matchWindow(row)
	return length, prompted, matches
}

// trimIndent removes the spaces that put the cursor in place, but not the text's own.
func (e *echo) trimIndent(row string) string {
	indent := func(s string) int { return len(s) - len(strings.TrimLeft(s, " ")) }
	return row[max(0, indent(row)-indent(e.text)):]
}

// allowsBefore reports whether an echo may follow before on its row: nothing, a
// prompt, or the rest of one that came in pieces. Such a prompt is the true one,
// even if a line of a banner was taken for it until now.
func (e *echo) allowsBefore(before string) (prompted, allowed bool) {
	d, trimmed := e.dialog, strings.TrimSpace(before)
	switch {
	case trimmed == "", d.Facts.Continuation.MatchString(trimmed), e.isText && trimmed == ">": // NX-OS asks for a banner so.
		return false, true
	case e.text == "":
		return false, false
	}
	if strings.HasSuffix(d.prompt.Text, trimmed) { // A message may have cut the prompt in two.
		return true, true
	}
	for _, text := range []string{d.prompt.Text + strings.TrimRight(before, " "), trimmed} {
		if p, formed := d.ParsePrompt(pattern.View(text)); formed && !strings.HasPrefix(text[min(len(text), len(d.prompt.Text)):], d.prompt.Text) {
			d.prompt = p
			return true, true
		}
	}
	return false, false
}

// matchNextRow matches a row that goes on where the one above wrapped, or was cut by a message.
func (e *echo) matchNextRow(row string, start int) (length int, matches bool) {
	rest := e.text[min(start, len(e.text)):]
	shown, wanted := strings.TrimLeft(row, " "), strings.TrimLeft(rest, " ")
	lostSpace := wanted != rest && shown == row && !e.spaced
	length, matches = shownPart(shown, wanted)
	return len(e.text) - len(wanted) + length, matches && !lostSpace && shown != "" && (!e.special || len(e.stray) == 0)
}

// matchWindow matches the part of a long line that an editor has left in view, next to a mark.
func (e *echo) matchWindow(row string) (length int, matches bool) {
	if head, scrolledBack := strings.CutSuffix(row, "$"); scrolledBack && len(head) >= minWindow {
		return shownPart(head, e.text)
	}
	for _, mark := range []string{"$", "<", "..."} {
		window, scrolled := strings.CutPrefix(row, mark)
		if window = strings.TrimLeft(window, " "); !scrolled || !strings.Contains(e.text, window) {
			continue
		}
		from := max(0, e.length-len(window))
		at := strings.Index(e.text[from:], window)
		// An editor that is behind may skip part of the line. That shows no damage, but proves nothing.
		skips := from+at > e.length+1
		if at < 0 || len(window) < minWindow || skips && (!e.entered || e.differs) {
			return e.length, !e.differs
		}
		return from + at + len(window), true
	}
	return 0, false
}

// shownPart returns how much of text shown is, if it is its start.
func shownPart(shown, text string) (length int, matches bool) {
	for ; shown != ""; length++ {
		switch {
		case length == len(text):
			return 0, false
		case shown[0] == text[length]:
			shown = shown[1:]
		case text[length] == '\t' && strings.HasPrefix(shown, "^I"):
			shown = shown[2:]
		case text[length] == '\t' && shown[0] == ' ':
			shown = strings.TrimLeft(shown, " ")
		default:
			return 0, false
		}
	}
	return length, true
}
