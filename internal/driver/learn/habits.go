package learn

import (
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	// hostName matches the part of a prompt that differs from one device to the next.
	hostName = `(?P<name>\w[^\s()\[\]<>#$%]*)`
	// unprivilegedPrompt leaves out "user@r1>" and "<r1>", whose command lines have no enable.
	unprivilegedPrompt = `^[\w(][^@]*>$`
	// nonsense is a command that no device has, and that none takes for a host to call.
	nonsense = "show no-such-thing"
	// minRefusalLetters is the least that a refusal's own words must hold, not to match other lines.
	minRefusalLetters = 5
	maxPagerLen       = 120
)

var (
	nameInPrompt  = pattern.Lazy(hostName)
	isConfiguring = pattern.Lazy(`(?i)\((conf|cfg)[^()]*\) ?[#$]$`)
	offersMore    = pattern.Lazy(`(?i)\b(more|space(bar)?|any key|next (page|screen))\b`)
	// framedOrTells keeps a line of output that merely has such a word from being taken for a pager.
	framedOrTells = pattern.Lazy(`(?i)^[-<\[(*=].*[->\])*=:]$|\b(press|hit|type|quit|continue)\b|^more\W*$`)
)

// promptPattern returns the expression for a prompt with any host name, privileged or not.
// It returns "" if the prompt holds no name.
func promptPattern(prompt string) string {
	start, end, named := nameInPrompt.Find(pattern.View(prompt), "name")
	if !named {
		return ""
	}
	before, after, sign := strings.TrimLeft(prompt[:start], "*! "), prompt[end:], ""
	if last := prompt[len(prompt)-1:]; strings.ContainsAny(last, ">#$") {
		after, sign = strings.TrimSuffix(after, last), "[>#$]"
	}
	if before != prompt[:start] { // It marks unsaved changes, as on EXOS.
		return `[*!]? ?` + shape(before) + hostName + shape(after) + sign
	}
	return shape(before) + hostName + shape(after) + sign
}

// pagerPattern returns the expression for a line at which a device has stopped, or "" if that is no pager.
// Known is the pager that it has shown before, if any.
func pagerPattern(waiting, known string) string {
	if text, cut := strings.CutSuffix(waiting, known); cut && known != "" && text != "" {
		if strings.HasSuffix(text, " ") {
			return "" // Nothing tells whether that space is the pager's or the line's.
		}
		return `.+(?P<pager>` + shape(known) + `)` // TNSR may stop in the middle of a line.
	}
	if len(waiting) > maxPagerLen || dialog.IsQuestion([]byte(waiting)) || !offersMore.MatchString(waiting) || !framedOrTells.MatchString(waiting) {
		return ""
	}
	if strings.Contains(waiting[1:], "--More--") && unicode.IsLower(rune(waiting[0])) {
		return "" // It starts with a line of the output.
	}
	return shape(waiting)
}

// refusalPattern returns the expression for the words in which nonsense was refused, or "".
func refusalPattern(output string) string {
	hasWords := func(text string) bool {
		return len(text)-len(strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) {
				return -1
			}
			return r
		}, text)) >= minRefusalLetters
	}
	for line := range strings.Lines(output) {
		line = strings.TrimSpace(line)
		before, after := line, ""
		for word := range strings.FieldsSeq(nonsense) { // A refusal may quote some of the command.
			before, _, _ = strings.Cut(before, word)
			if at := strings.LastIndex(line, word); at >= 0 {
				after = line[at+len(word):]
			}
		}
		switch {
		case hasWords(before):
			return "^" + shape(strings.TrimSpace(before))
		case hasWords(after):
			return shape(strings.TrimSpace(after)) + "$"
		}
	}
	return ""
}
