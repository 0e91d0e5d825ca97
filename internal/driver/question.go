package driver

import (
	"bytes"
	"context"
	"slices"
	"strconv"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

const (
	interrupt = "\x03" // Ctrl-C
	killLine  = "\x15" // Ctrl-U

	// mostQuestions stops a device that asks the same thing for ever.
	mostQuestions = 1000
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
	{pattern.Lazy(`\w.* ?\[[^\]]*\] ?[:?]$|\? ?\[[^\]]*\]$`), "", interrupt, true},
}

// dialogue keeps track of the questions asked on one screen.
type dialogue struct {
	asked    int
	answered int   // the length of the screen at the last reply
	owed     bool  // that reply was a key, which may still need its Enter
	declined error // set once a question has been declined
}

// unanswered returns the last line that has come since the last reply, and
// whether the cursor is still on it.
func (g *dialogue) unanswered(d *Device) (text []byte, waiting bool) {
	screen := d.screen.Text()
	g.answered = min(g.answered, len(screen))
	last := d.lastLine(screen[g.answered:])
	return last.text, g.answered+last.end == d.tail().end
}

// answer returns the move for the first of answers whose question was asked.
func (g *dialogue) answer(d *Device, answers []Answer) move {
	if len(answers) == 0 {
		return move{}
	}
	text, waiting := g.unanswered(d)
	for _, answer := range answers {
		if len(text) > 0 && answer.Question.Match(text) {
			m := g.reply(d, answer.Reply, forms[0].question.Match(text))
			if !waiting { // A line that has ended is more often a remark than a question.
				m.after = d.settle()
			}
			return m
		}
	}
	return move{}
}

func (g *dialogue) reply(d *Device, reply string, oneKey bool) move {
	if g.asked == mostQuestions {
		return move{do: fail(d.errorf(fault.Limit, "the device asked more than %s questions", strconv.Itoa(mostQuestions)))}
	}
	return move{do: func(ctx context.Context) error {
		g.asked++
		g.answered, g.owed = len(d.screen.Text()), len(reply) == 1 && !oneKey
		if len(reply) == 1 {
			return d.session.Send(ctx, reply)
		}
		return d.session.SendLine(ctx, reply)
	}}
}

// payEnter returns the move that follows a key with Enter, if the device has not moved on.
func (g *dialogue) payEnter(d *Device) move {
	if !g.owed || len(d.screen.Lines()) > g.answered {
		return move{}
	}
	return move{d.settle(), func(ctx context.Context) error {
		g.owed = false
		return d.session.SendLine(ctx, "")
	}}
}

// atQuestion returns the move for a screen that ends in a question.
func (x *exchange) atQuestion() move {
	d := x.device
	if m := x.answer(d, x.answers); m.do != nil && x.declined == nil {
		return m
	}
	if m := x.payEnter(d); m.do != nil {
		return m
	}
	text, waiting := x.unanswered(d)
	if !waiting || len(text) == 0 {
		return move{}
	}
	if d.asksForPassword(text) == surely {
		return x.decline(text, form{no: interrupt})
	}
	for _, f := range forms {
		switch {
		case !f.question.Match(text):
		case x.cancel:
			return x.decline(text, form{no: interrupt, oneKey: true})
		case x.yes && x.declined == nil && (f.yes != "" || x.defaults):
			return move{d.settle(), x.reply(d, f.yes, f.oneKey).do}
		default:
			return x.decline(text, f)
		}
	}
	return move{}
}

func (x *exchange) decline(question []byte, f form) move {
	d := x.device
	declined := d.errorf(fault.Question, "%q asked %q, which was declined", x.command, string(question))
	reply := x.reply(d, f.no, f.oneKey)
	m := move{d.settle(), func(ctx context.Context) error {
		if x.declined == nil {
			x.declined = declined
		}
		return reply.do(ctx)
	}}
	if f.no == interrupt { // It would also stop a command that is only slow.
		m.after = d.patience()
	}
	return m
}

// overlooked returns what a device that fell silent may be asking, in a form
// that we do not know or with the cursor on the next line.
func (x *exchange) overlooked() (question []byte) {
	text, waiting := x.unanswered(x.device)
	if waiting && (bytes.HasSuffix(text, []byte("?")) || bytes.HasSuffix(text, []byte(":"))) || hasForm(text) {
		return text
	}
	return nil
}

func hasForm(text []byte) bool {
	return len(text) > 0 && slices.ContainsFunc(forms, func(f form) bool { return f.question.Match(text) })
}
