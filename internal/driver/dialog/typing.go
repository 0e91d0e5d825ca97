package dialog

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/fault"
)

const (
	ctrlC = "\x03"

	// A line is typed in pieces, each after the echo of the last. The first size fits
	// a console's input buffer, and the second the window of any line editor.
	firstPieceLen, retryPieceLen = 60, 8
	// maxAttempts is how often a line is typed before a bad link is given up on.
	maxAttempts = 3
	// maxUnprovenLen is the longest command that goes with its Enter. BusyBox cuts
	// a line at as little as 128 bytes, and would run the part that it kept.
	maxUnprovenLen = 120
)

// typing is the state of a line that has not been entered.
type typing struct {
	attempts int
	typed    int  // bytes of the text
	unquoted bool // the device has no use for the quote key
	unproven bool // Enter was pressed with no echo, since none may come before it
	cutAt    int  // how much the attempt before showed
}

func (x *Exchange) start() {
	d := x.dialog
	if !x.IsText { // There, a prompt that has already come is evidence.
		d.screen.Clear()
	}
	x.watchEcho()
	if x.Text == "" && !x.IsText {
		x.echo.found = true
		x.enter(d.Facts.Blank)
		return
	}
	needsProof := x.Careful || x.echo.special || len(x.Text) > maxUnprovenLen
	if !needsProof || d.echoes() == EchoNone || d.echoes() == EchoLines {
		x.echo.text = strings.TrimRight(x.Text, " ")
		x.enter(x.Text)
		return
	}
	d.state, x.phase = Stuck, x.whileTyping
	x.typePiece()
}

func (x *Exchange) watchEcho() {
	d := x.dialog
	x.echo = echo{
		dialog: d, isText: x.IsText, special: !x.IsText && strings.ContainsAny(x.Text, d.Facts.Special),
		retyped: x.typing.attempts > 0, written: d.screen.Written(), height: len(d.screen.Lines()),
	}
	d.echo = &x.echo
}

func (x *Exchange) enter(keys string) {
	d := x.dialog
	x.echo.sighting, x.echo.entered = x.echo.now(), true
	x.echo.complete = x.echo.complete || x.echo.text == ""
	d.state, x.phase = Running, x.whileRunning
	d.endLine(keys)
	d.restartTimeout()
}

func (x *Exchange) typePiece() {
	size := firstPieceLen
	if x.typing.attempts > 0 && !x.typing.unquoted {
		size = retryPieceLen
	}
	end := min(x.typing.typed+size, len(x.Text))
	for end < len(x.Text) && !utf8.RuneStart(x.Text[end]) {
		end++
	}
	x.dialog.Type(x.keysUpTo(end))
}

// keysUpTo returns the keys for the next part of the text, whose echo is then awaited.
func (x *Exchange) keysUpTo(end int) string {
	facts, piece := x.dialog.Facts, x.Text[x.typing.typed:end]
	if text := strings.TrimRight(x.Text[:end], " "); text != x.echo.text {
		x.echo.text, x.echo.complete, x.echo.rowEnded = text, false, false
	}
	x.typing.typed = end
	if !x.echo.special || x.typing.unquoted {
		return piece
	}
	var keys strings.Builder
	for i := range len(piece) {
		if strings.IndexByte(facts.Special, piece[i]) >= 0 {
			keys.WriteString(facts.Quote)
		}
		keys.WriteByte(piece[i])
	}
	return keys.String()
}

func (x *Exchange) whileTyping() Move {
	d, e := x.dialog, &x.echo
	if err := x.reasonToStop(); err != nil {
		return Move{d.Settle(), func() { x.erase(err, false) }}
	}
	seen := e.now()
	switch silent := seen.length == 0 && !seen.differs && len(e.stray) == 0; {
	case seen.complete || e.text == "":
		return x.afterEcho()
	case silent && d.echoes() == EchoUnknown:
		return Move{max(d.habits.echoDelay, d.Patience()), x.enterUnproven}
	case silent && d.echoes() == echoSeen:
		return Move{d.longPatience(), x.enterUnproven}
	case silent:
		return Move{d.AlmostTimeout(), x.takeBack}
	case e.special && (seen.differs || len(e.stray) > 0):
		return Move{d.Settle(), x.takeBack}
	case seen.differs:
		return Move{d.Patience(), x.takeBack}
	}
	return Move{d.longPatience(), x.takeBack}
}

// reasonToStop returns why the line must not be entered, whatever its echo.
func (x *Exchange) reasonToStop() error {
	d, e := x.dialog, &x.echo
	if tail := d.Tail().Text; x.IsText && (e.now().prompted || d.isFamiliarText(tail) && !strings.Contains(x.Text, string(tail))) {
		return d.Errorf(fault.Command, "%q was not entered, since the device is not taking text; it showed %q", x.Text, string(d.screen.Text()))
	}
	if x.AfterChange && len(e.stray) > 0 {
		if refusal := d.RefusalIn(strings.Join(e.stray, "\n"), AnyLine); refusal != "" && !e.special {
			return fmt.Errorf("%w: %w", ErrLateRefusal, d.Errorf(fault.Command, "%q", refusal))
		}
	}
	return nil
}

// afterEcho returns the move for when all that has been typed has been shown.
func (x *Exchange) afterEcho() Move {
	d, text := x.dialog, x.echo.text
	m := Move{Do: func() {
		if text != "" {
			d.learnEcho(EchoKeys)
		}
		if x.typing.typed < len(x.Text) {
			x.typePiece()
		} else {
			x.enter("")
		}
	}}
	// After "reload ?" an editor prints help and keeps "reload", which Enter would run.
	// Had it acted on any other ?, that would show before the next character.
	if x.echo.special && x.typing.typed == len(x.Text) && strings.LastIndexAny(text, d.Facts.Special) >= len(text)-1 {
		m.After = d.Settle()
	}
	return m
}

// enterUnproven is for a device that has never echoed before Enter, and may not be able to.
func (x *Exchange) enterUnproven() {
	x.typing.unproven = true
	x.enter(x.keysUpTo(len(x.Text)))
}

// takeBack erases a line whose echo is wrong, to type it again if that could help.
func (x *Exchange) takeBack() {
	d, t, seen := x.dialog, &x.typing, x.echo.now()
	shown := string(d.screen.Text())
	if seen.length > 0 || seen.differs {
		d.learnEcho(EchoKeys)
	}
	t.attempts++
	switch quote := d.Facts.Quote; {
	case x.echo.special && quote != "" && strings.Contains(shown, quote) && !t.unquoted:
		// It took the quote for text, so it has no line editor, and will show no erasing.
		t.unquoted = true
		d.Type(d.Facts.Erase)
		x.phase = func() Move { return Move{d.Settle(), x.retype} }
	case x.echo.special && len(x.echo.stray) > 0:
		x.erase(d.Errorf(fault.Command, "%q was not entered, since the device acts on the ? or tab in it; it showed %q", x.Text, shown), false)
	default:
		sameCut := !seen.differs && seen.length == t.cutAt
		t.cutAt = seen.length
		err := d.Errorf(fault.Command, "%q was not entered, since the device did not echo it as it was typed; it showed %q", x.Text, shown)
		x.erase(err, t.attempts < maxAttempts && !sameCut)
	}
}

func (x *Exchange) retype() {
	x.dialog.screen.Clear()
	x.typing.typed, x.phase = 0, x.whileTyping
	x.watchEcho()
	x.typePiece()
	x.dialog.restartTimeout()
}

// erase takes the typed text off the line, and then tries again or fails with err.
// Nothing more is typed unless the device shows that the text is gone.
func (x *Exchange) erase(err error, retry bool) {
	d := x.dialog
	giveUp := func() {
		if d.state = Ready; x.IsText && !d.isFamiliarText(d.Tail().Text) {
			d.state = Running
		}
		d.Finish(err)
	}
	erased := x.retype
	if !retry {
		erased = giveUp
	}
	stuck := d.Fail(fmt.Errorf("%w; the text could not be erased, so nothing more was typed", err))
	// Ctrl-C may leave the mode too, so no second try follows it.
	x.pressUntilEmpty(d.Facts.Erase, erased, func() { x.pressUntilEmpty(ctrlC, giveUp, stuck) })
}

// pressUntilEmpty presses a key, and waits for the line to show no typed text.
func (x *Exchange) pressUntilEmpty(key string, then, otherwise func()) {
	d, screen := x.dialog, x.dialog.screen
	height, written, wasBlank := len(screen.Lines()), screen.Written(), len(bytes.TrimSpace(screen.Line())) == 0
	d.echo = nil
	d.Type(key)
	d.restartTimeout()
	x.phase = func() Move {
		line := bytes.TrimSpace(screen.Line())
		sameRow := len(screen.Lines()) == height
		if p, formed := d.ParsePrompt(line); formed && d.isFamiliar(p) && (key != ctrlC || !sameRow) {
			return Move{Do: func() { d.prompt = p; then() }}
		}
		if len(line) == 0 && sameRow && key != ctrlC && (!wasBlank || screen.Written() != written) {
			return Move{Do: then}
		}
		return Move{d.longPatience(), otherwise}
	}
}
