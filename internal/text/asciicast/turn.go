package asciicast

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A turn is what a client typed before it waited for the device: a line, or a
// key that needs no Enter, such as the space at a pager.
type turn struct {
	steps                     []step
	text                      string // after its corrections, without Enter
	promptBefore, promptAfter string
}

// findTurns groups the steps, and moves every echo ahead of its line's Enter.
func (c *connection) findTurns() {
	c.echoes = slices.ContainsFunc(c.steps, step.isEchoed)
	plainEchoes, prompt := c.echoes, lastRow(c.greeting)
	for rest := c.steps; len(rest) > 0; {
		steps := firstTurn(rest)
		rest = rest[len(steps):]
		t := turn{steps: steps, text: typedText(corrected(steps)), promptBefore: prompt}
		c.echoes = echoBeforeEnter(steps, plainEchoes) || c.echoes
		prompt = cmp.Or(lastRow(t.answer()), prompt)
		t.promptAfter = prompt
		c.turns = append(c.turns, t)
	}
}

// cursorReport is a terminal's answer to a device that asks where the cursor is, as RouterOS does.
var cursorReport = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\x1b\[\d+;\d+R`) })

func firstTurn(steps []step) []step {
	const maxReportSize = 16
	first := steps[0]
	if first.key == "\x1b" {
		if report := cursorReport().FindString(typedText(steps[:min(len(steps), maxReportSize)])); report != "" {
			return steps[:len(report)]
		}
	}
	isPagerKey := first.key == " " && len(first.reply) > 1
	if !first.key.isSecret() && !first.erases() && (isPagerKey || strings.Contains(first.reply, "\n")) {
		return steps[:1]
	}
	return firstLine(steps)
}

// lastRow returns the text after the last line end, which is where a prompt stands.
func lastRow(text string) string {
	return strings.TrimLeft(text[strings.LastIndexByte(text, '\n')+1:], "\r\x00")
}

// answer is what the device said after the last key.
func (t turn) answer() string { return t.steps[len(t.steps)-1].reply }

func (t turn) isLine() bool { return t.steps[len(t.steps)-1].key == enterKey }

// isEmpty reports whether t is an empty line, or a Ctrl-C, which wakes a console as well.
func (t turn) isEmpty() bool {
	return t.isLine() && strings.TrimSpace(t.text) == "" || len(t.steps) == 1 && t.steps[0].key == interruptKey
}

// isCommand reports whether t is a line that holds more than a password.
func (t turn) isCommand() bool {
	return t.isLine() && !t.isEmpty() && (len(t.steps) != 2 || !t.steps[0].key.isSecret())
}

// isPromptCheck reports whether t is an empty line that only made the device repeat
// its prompt. One that answered a question, such as [confirm], is not.
func (t turn) isPromptCheck() bool {
	// A prompt may follow what erased a pager, and may hold a clock or a count.
	withoutDigits := func(prompt string) string {
		return strings.Join(strings.FieldsFunc(prompt, func(r rune) bool { return '0' <= r && r <= '9' }), "")
	}
	return t.isEmpty() && t.promptAfter != "" && strings.HasSuffix(withoutDigits(t.promptBefore), withoutDigits(t.promptAfter))
}

// String returns what was typed, with secrets masked and Enter as \n.
func (t turn) String() string {
	text := string(decode(typedText(t.steps), nil))
	if t.isLine() {
		text += string(enterKey)
	}
	return text
}
