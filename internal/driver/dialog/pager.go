package dialog

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// paged is the last key that a pager got.
type paged struct {
	key     string
	written int // the screen's count then
}

// Pager returns the line of the pager that was last answered, or "".
func (d *Dialog) Pager() string { return d.habits.pager }

// PagerMove returns the move that answers a pager at the end of the screen.
func (d *Dialog) PagerMove(tail Line) Move {
	at := slices.IndexFunc(d.Facts.Pagers, func(pager Answer) bool { return pager.Question.Match(tail.Text) })
	if at < 0 || string(tail.Text) == d.prompt.Text {
		return Move{}
	}
	if start, _, _ := d.Facts.Pagers[at].Question.Find(tail.Text, "pager"); start > 0 { // What stands before it is output.
		tail.Text = tail.Text[start:]
		tail.Start += bytes.LastIndex(d.screen.Text()[tail.Start:tail.End], tail.Text)
	}
	turn := Move{Do: func() { d.turnPage(tail, d.Facts.Pagers[at].Reply) }}
	// Output may look like a pager, above all like the lone colon of less(1).
	switch isSign := !bytes.ContainsFunc(tail.Text, unicode.IsLetter); {
	case d.habits.pagerIsOff, isSign && string(tail.Text) != d.habits.pager:
		turn.After = d.Patience()
	case isSign:
		turn.After = d.Settle() / 8
	}
	return turn
}

func (d *Dialog) turnPage(tail Line, key string) {
	d.habits.pagerIsOff, d.habits.pager = false, string(tail.Text)
	shown := string(d.screen.Text()[tail.Start:tail.End])
	d.screen.Retract(tail.Start, func(rest []byte) bool {
		// What follows on its line may be the rest of it, or the echo of the key.
		whole := strings.TrimSpace(shown + strings.TrimSuffix(strings.TrimRight(string(rest), " "), key))
		return whole == d.habits.pager || slices.ContainsFunc(d.Facts.Pagers, func(pager Answer) bool { return pager.Question.MatchString(whole) })
	})
	if len(key) > 1 && key[0] != '\x1b' || d.habits.pagerTakesLine {
		d.Enter(key)
	} else {
		d.Type(key)
	}
}

func (x *Exchange) atPager(tail Line) Move {
	d := x.dialog
	m := d.PagerMove(tail)
	if m.Do == nil && x.IsWhole != nil {
		m = x.atOfferToGoOn(tail)
	}
	if turn := m.Do; turn != nil {
		m.Do = func() {
			turn()
			x.paged = paged{d.keys[len(d.keys)-1].Text, d.screen.Written()}
		}
		return m
	}
	// A pager that asks a question may echo the key, and wait for Enter.
	if key := x.paged.key; key == "y" && string(tail.Text) == key && d.screen.Written()-x.paged.written <= len(" y") {
		return Move{d.Settle(), func() {
			d.habits.pagerTakesLine, x.paged = true, paged{}
			d.Enter("")
		}}
	}
	return Move{}
}

// atOfferToGoOn takes a question of yes or no for a pager, since a command that
// only reads has nothing else to ask. It may be the text of a banner, so it waits.
func (x *Exchange) atOfferToGoOn(tail Line) Move {
	d := x.dialog
	if len(tail.Text) == 0 || !bytes.ContainsAny(tail.Text, "/,|") {
		return Move{}
	}
	f, asks := formOf(tail.Text)
	if !asks || f.yes == "" {
		return Move{}
	}
	m := Move{Do: func() { d.turnPage(tail, f.yes) }}
	if string(tail.Text) != d.habits.pager {
		m.After = d.longPatience()
	}
	return m
}
