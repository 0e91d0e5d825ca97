package dialog

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// maxQuestions stops a device that asks the same thing for ever.
const maxQuestions = 1000

// Consent says what to do about a question that no Answer fits.
type Consent uint8

// The kinds of consent.
const (
	Decline Consent = iota
	Cancel          // interrupt it, where even a no would change something
	Agree           // say yes, but accept no value that the device proposes, such as the size of a key
	AgreeToDefaults
)

// A form is a way of asking for consent, with the replies that it takes.
type form struct {
	question *pattern.Pattern
	yes, no  string
	oneKey   bool // it never waits for Enter, which would confirm the next thing
}

var forms = []form{
	{pattern.Lazy(`(?i)\[confirm\]$`), "y", "n", true},
	{pattern.Lazy(`(?i)\byes ?([/,|]|or) ?\[?no\b.{0,30}$`), "yes", "no", false},
	{pattern.Lazy(`(?i)\by(\]|\(yes\))? ?([/,|]|or) ?\[?n\b.{0,50}$`), "y", "n", false},
	{pattern.Lazy(`(?i)\? ?\[(yes|no)\][:?]?$`), "yes", "no", false},
	{pattern.Lazy(`(?i)\? ?\[[yn]\][:?]?$`), "y", "n", false},
	{pattern.Lazy(`(?i)\[yes/press any key for no\]\.*$`), "y", "n", true},
	// A value with a default, such as a file name: Enter accepts it.
	{pattern.Lazy(`\w.* ?\[[^\]]*\] ?[:?]$|\? ?\[[^\]]*\]$`), "", ctrlC, true},
}

func formOf(text []byte) (f form, asks bool) {
	at := slices.IndexFunc(forms, func(f form) bool { return len(text) > 0 && f.question.Match(text) })
	if at < 0 {
		return form{}, false
	}
	return forms[at], true
}

// IsQuestion reports whether text asks for consent, or proposes a value.
func IsQuestion(text []byte) bool {
	_, asks := formOf(text)
	return asks
}

// Questions keeps track of what has been asked on one screen.
type Questions struct {
	dialog       *Dialog
	asked        int
	answeredAt   int  // the length of the screen at the last reply
	enterPending bool // that reply was a key, which may still need its Enter
}

// NewQuestions returns the Questions for a task of another package.
func (d *Dialog) NewQuestions() Questions { return Questions{dialog: d} }

// Asked returns how many replies have been given.
func (q *Questions) Asked() int { return q.asked }

// Restart follows the clearing of the screen.
func (q *Questions) Restart() { q.answeredAt, q.enterPending = 0, false }

// Unanswered returns the text that has come since the last reply.
func (q *Questions) Unanswered() []byte {
	text := q.dialog.screen.Text()
	return text[min(q.answeredAt, len(text)):]
}

// lastUnanswered returns its last line, and whether the cursor is still on that.
func (q *Questions) lastUnanswered() (text []byte, waiting bool) {
	d := q.dialog
	last := d.LastLine(q.Unanswered())
	return last.Text, min(q.answeredAt, len(d.screen.Text()))+last.End == d.Tail().End
}

// answerEnd returns where the line of the last reply ends.
func (q *Questions) answerEnd() int {
	if q.asked == 0 {
		return 0
	}
	text := q.dialog.screen.Text()
	return pattern.EndOfLine(text, min(q.answeredAt, len(text)))
}

// Answer returns the move for the first of answers whose question was asked last.
func (q *Questions) Answer(answers []Answer) Move {
	if len(answers) == 0 {
		return Move{}
	}
	text, waiting := q.lastUnanswered()
	m := q.AnswerLine(answers, text)
	if m.Do != nil && !waiting { // A line that has ended is more often a remark than a question.
		m.After = q.dialog.Settle()
	}
	return m
}

// AnswerLine returns the move for the first of answers whose question is in text.
func (q *Questions) AnswerLine(answers []Answer, text []byte) Move {
	for _, answer := range answers {
		if len(text) > 0 && answer.Question.Match(text) {
			return Move{Do: q.reply(answer.Reply, forms[0].question.Match(text))}
		}
	}
	return Move{}
}

// SayNo returns the action that declines a question of yes or no, or nil if text is none.
func (q *Questions) SayNo(text []byte) func() {
	if f, asks := formOf(text); asks && f.no != ctrlC {
		return q.reply(f.no, f.oneKey)
	}
	return nil
}

func (q *Questions) reply(reply string, oneKey bool) func() {
	d := q.dialog
	if q.asked == maxQuestions {
		return d.Fail(d.Errorf(fault.Limit, "the device asked more than %s questions", strconv.Itoa(maxQuestions)))
	}
	return func() {
		q.asked++
		q.answeredAt, q.enterPending = len(d.screen.Text()), len(reply) == 1 && !oneKey && reply[0] >= ' '
		if len(reply) == 1 {
			d.Type(reply)
		} else {
			d.Enter(reply)
		}
	}
}

// SendPendingEnter returns the move that follows a key with Enter, if the device has not moved on.
func (q *Questions) SendPendingEnter() Move {
	d := q.dialog
	if !q.enterPending || len(d.screen.Lines()) > q.answeredAt {
		return Move{}
	}
	return Move{d.Settle(), func() {
		q.enterPending = false
		if len(d.screen.Text()) > q.answeredAt { // The key was echoed, so the line is not empty.
			d.endLine("")
		} else {
			d.Enter("")
		}
	}}
}

// atQuestion returns the move for a screen that ends in a question.
func (x *Exchange) atQuestion() Move {
	d := x.dialog
	if m := x.Answer(x.Answers); m.Do != nil && x.failure == nil {
		return m
	}
	if m := x.SendPendingEnter(); m.Do != nil {
		return m
	}
	text, waiting := x.lastUnanswered()
	if !waiting || len(text) == 0 {
		return Move{}
	}
	if request := d.RequestIn(text); request.For == Password && request.Sure {
		return x.decline(text, form{no: ctrlC})
	}
	switch f, asks := formOf(text); {
	case !asks:
		return Move{}
	case x.Consent == Cancel:
		return x.decline(text, form{no: ctrlC})
	case x.failure == nil && (x.Consent == AgreeToDefaults || x.Consent == Agree && f.yes != ""):
		return Move{d.Settle(), x.Questions.reply(f.yes, f.oneKey)}
	default:
		return x.decline(text, f)
	}
}

func (x *Exchange) decline(question []byte, f form) Move {
	d := x.dialog
	declined := d.Errorf(fault.Question, "%q asked %q, which was declined", x.Text, string(question))
	sayNo := x.Questions.reply(f.no, f.oneKey)
	m := Move{d.Settle(), func() {
		if x.failure == nil {
			x.failure = declined
		}
		sayNo()
	}}
	if f.no == ctrlC { // It would also stop a command that is only slow.
		m.After = d.Patience()
	}
	return m
}

// overlooked returns what a device that fell silent may be asking, in a form
// that we do not know or with the cursor on the next line.
func (x *Exchange) overlooked() (question []byte) {
	text, waiting := x.lastUnanswered()
	if x.echo.entered && (waiting && (bytes.HasSuffix(text, []byte("?")) || bytes.HasSuffix(text, []byte(":"))) || IsQuestion(text)) {
		return text
	}
	return nil
}
