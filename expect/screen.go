package expect

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/text/vt"
)

// catchUp is how long a call reads what has already arrived, before it looks at the screen.
var catchUp = Limits{Timeout: 100 * time.Millisecond, Idle: minPause}

// redrawn is how long a peer has to finish drawing, before a continued case may match again.
var redrawn = Limits{Timeout: time.Second, Idle: 50 * time.Millisecond}

// ErrNoScreen is the error of a call that needs Options.Screen.
var ErrNoScreen = errors.New("the session keeps no screen; open it with the option screen")

// A Screen is what a terminal shows at one moment. Rows and columns count from 1.
type Screen struct {
	Lines    []string // one for each row, without the spaces at its end
	Row, Col int      // of the cursor
	// Highlighted holds, from the top, the text that stands on a bar: in reverse
	// video, or on another background than what is around it.
	Highlighted []Highlight
}

// A Highlight is text that stands out, and where it starts.
type Highlight struct {
	Row, Col int
	Text     string
}

// Text joins the lines, less the empty ones at the end.
func (s Screen) Text() string { return strings.TrimRight(strings.Join(s.Lines, "\n"), "\n") }

// A ScreenError is an Error that shows the screen, with secrets masked.
type ScreenError struct {
	Cause  *Error
	Screen string
}

func (e *ScreenError) Error() string {
	if e.Screen == "" {
		return fmt.Sprintf("%v while waiting for %s; the screen is empty", e.Cause.Err, e.Cause.Awaited)
	}
	return fmt.Sprintf("%v while waiting for %s; the screen shows:\n| %s", e.Cause.Err, e.Cause.Awaited, strings.ReplaceAll(e.Screen, "\n", "\n| "))
}

func (e *ScreenError) Unwrap() error { return e.Cause }

// Screen returns what a terminal shows of all that has arrived. With limits.Idle it first
// waits for so long a silence, and fails if there is none. Unread text stays for Expect.
func (s *Session) Screen(ctx context.Context, limits Limits) (Screen, error) {
	if s.grid == nil {
		return Screen{}, ErrNoScreen
	}
	wanted := limits.Idle > 0
	if !wanted {
		limits = catchUp
	}
	clock := startClock(limits)
	err := s.readUntilQuiet(ctx, clock)
	if err == nil && wanted && !clock.idleComesFirst() && clock.expired() {
		err = ErrTimeout
	}
	if err != nil {
		return Screen{}, s.screenFailure(err, clock, fmt.Sprintf("%v of silence", limits.Idle))
	}
	return s.snapshot(), nil
}

// readUntilQuiet reads until the clock runs out or the stream ends. Neither is an error.
func (s *Session) readUntilQuiet(ctx context.Context, clock *clock) error {
	for len(s.unread) <= s.options.MaxOutput {
		if err := s.readBefore(ctx, clock); errors.Is(err, ErrTimeout) || errors.Is(err, ErrClosed) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return s.overLimit()
}

func (s *Session) snapshot() Screen {
	cursor := s.grid.Cursor()
	screen := Screen{Lines: s.grid.Lines(), Row: cursor.Row, Col: cursor.Col}
	for _, highlight := range s.grid.Highlights() {
		screen.Highlighted = append(screen.Highlighted, Highlight(highlight))
	}
	return screen
}

// AwaitScreen waits until accept returns true for the screen, and returns that.
// Like ExpectScreen, it consumes all unread text.
func (s *Session) AwaitScreen(ctx context.Context, limits Limits, accept func(Screen) (bool, error)) (screen Screen, err error) {
	if s.grid == nil {
		return Screen{}, ErrNoScreen
	}
	clock := startClock(limits)
	var acceptErr error
	err = s.watchScreen(ctx, clock, func() (accepted bool) {
		screen = s.snapshot()
		accepted, acceptErr = accept(screen)
		return accepted || acceptErr != nil
	})
	if err != nil {
		return Screen{}, s.screenFailure(err, clock, "a screen that the function accepts")
	}
	return screen, acceptErr
}

// watchScreen calls done after each read, until it returns true or nothing more can come.
func (s *Session) watchScreen(ctx context.Context, clock *clock, done func() bool) error {
	s.unread = nil
	err := s.readUntilQuiet(ctx, startClock(catchUp))
	for s.unread = nil; !done(); s.unread = s.unread[:0] {
		if err != nil {
			return err
		}
		err = s.readBefore(ctx, clock)
	}
	return nil
}

// ExpectScreen is Expect on the Text of the screen, in which Match.Before is all above and left
// of the match. A match stays on the screen, so a case that has continued matches again only
// once the text has changed. Standing cases are not checked, and all unread text is consumed.
//
// A wait that fails returns a *ScreenError.
func (s *Session) ExpectScreen(ctx context.Context, limits Limits, cases ...Case) (Match, error) {
	if s.grid == nil {
		return Match{}, ErrNoScreen
	}
	w := wait{session: s, cases: cases, clock: startClock(limits), noStanding: true}
	answered := make(map[int]string) // the text at which each case last continued
	for {
		match, text, err := w.findOnScreen(ctx, answered)
		if err != nil {
			return Match{}, s.screenFailure(err, w.clock, w.awaited())
		}
		if goOn, err := w.follow(ctx, match); !goOn {
			return match, err
		}
		answered[match.Index] = text
	}
}

func (w *wait) findOnScreen(ctx context.Context, answered map[int]string) (match Match, text string, err error) {
	s := w.session
	look := func() bool {
		text = Screen{Lines: s.grid.Lines()}.Text()
		searches := w.begin()
		for index, before := range answered {
			if before == text {
				searches[index].pattern = Timeout() // which matches no text
			}
		}
		index, found, _ := searches.first([]byte(text), true)
		if found != nil {
			match = w.matchIn([]byte(text), index, found)
			match.Before = text[:found[0]]
		}
		return found != nil
	}
	err = s.watchScreen(ctx, w.clock, func() bool {
		found := look()
		if _, again := answered[match.Index]; found && again { // It may be the old match, on a screen that is half drawn.
			found = s.readUntilQuiet(ctx, startClock(redrawn)) == nil && look()
		}
		return found
	})
	if index := w.caseFor(err); index >= 0 {
		return Match{Index: index, Before: text}, text, nil
	}
	return match, text, err
}

func (s *Session) screenFailure(err error, clock *clock, awaited string) error {
	if errors.Is(err, ErrTimeout) {
		err = clock.timedOut()
	}
	shown := s.secrets.Mask(Screen{Lines: s.grid.Lines()}.Text())
	return &ScreenError{&Error{Err: err, Awaited: awaited, Last: s.secrets.Tail([]byte(shown))}, shown}
}

// Keys returns the bytes of named keys, such as "down", "enter", "f1" or "ctrl-c",
// in the mode that the peer has put the terminal in. One character names itself.
func (s *Session) Keys(names ...string) (string, error) {
	keyboard := vt.Keyboard{Term: s.options.Term, Enter: s.Enter(), ApplicationCursor: s.filter.ApplicationCursor()}
	if s.grid != nil { // It has seen what a raw session or Receive did not filter.
		keyboard.ApplicationCursor = s.grid.ApplicationCursor()
	}
	keys := slices.Clone(names)
	for i, name := range names {
		var err error
		if keys[i], err = keyboard.Key(name); err != nil {
			return "", err
		}
	}
	return strings.Join(keys, ""), nil
}
