package scriptgen

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

const (
	killLine = 'U' & 0x1f
	killWord = 'W' & 0x1f
)

func lazily(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	// A terminal types these by itself: its answers to queries, and the brackets round a paste.
	terminalReplies = lazily(`\x1b\[(\d+;\d+R|[?>][\d;]*c|0n|20[01]~)`)
	secretRequest   = lazily(`(?i)(pass ?(word|phrase|code)|passwd|secret|\bpin\b)[^:#>$]*: *$`)
	pagerPrompt     = lazily(`(?i)^\W*(more\b[^a-z]*$|more\b.*(space|quit|ctrl|q\)uit)|press any key to continue \(q)`)
	promptEnd       = lazily(`[>#$%:?\])*] *$`)
	refusal         = lazily(`(?i)incorrect|invalid|fail|denied|bad (pass|secret)|try again`)
)

func asksForSecret(prompt string) bool { return secretRequest().MatchString(prompt) }

// looksLikePrompt is lenient: a person has chosen to type there.
func looksLikePrompt(text string) bool { return strings.TrimSpace(text) != "" }

// pagerIn returns the part of a pager's prompt that stays the same, or "" for any other line.
func pagerIn(prompt string) string {
	if !pagerPrompt().MatchString(prompt) {
		return ""
	}
	if percent := strings.IndexFunc(prompt, unicode.IsDigit); percent >= 0 {
		return strings.TrimRight(prompt[:percent], " (")
	}
	return prompt
}

// isRefusal reports whether the device's answer to a password, which lines
// end with, is a refusal or nothing at all.
func isRefusal(lines []string) bool {
	for _, text := range slices.Backward(lines) {
		if asksForSecret(strings.TrimRight(text, "*")) {
			return true
		}
		if strings.TrimSpace(text) != "" {
			return refusal().MatchString(text)
		}
	}
	return false
}

// corrected applies backspace, Ctrl-W and Ctrl-U.
func corrected(keys string) string {
	var text []byte
	for _, b := range []byte(keys) {
		switch b {
		case '\b', 0x7f:
			_, size := utf8.DecodeLastRune(text)
			text = text[:len(text)-size]
		case killWord:
			text = text[:strings.LastIndexByte(strings.TrimRight(string(text), " "), ' ')+1]
		case killLine:
			text = nil
		default:
			text = append(text, b)
		}
	}
	return string(text)
}

// judge finds out, for each finished step, at which prompt the device took it
// and whether it was echoed. The output so far is then forgotten.
func (r *Recorder) judge() {
	from := 0
	for i := r.judged; i < len(r.steps); i++ {
		s := &r.steps[i]
		if s.kind != line && s.kind != abandoned {
			continue
		}
		if from = min(max(from, s.at), len(r.lines)); !s.inTurn || !s.echoed && !promptEnd().MatchString(s.prompt) {
			from += s.place(r.lines[from:])
		}
		if s.read(r.lines[from:], r.cols); s.isSecret {
			r.hide(s.keys, s.text)
		}
		if s.kind == line && s.inTurn {
			from++
		}
	}
	r.judged, r.lines, r.kept = len(r.steps), nil, 0
	if r.typing != nil {
		r.typing.at = 0
	}
}

// place looks for the prompt that took a line which may have been typed ahead,
// and returns its index.
func (s *step) place(lines []string) int {
	for i, text := range lines {
		prompt, found := strings.CutSuffix(strings.TrimRight(text, " "), strings.TrimRight(s.text, " "))
		switch hidden := strings.TrimRight(text, "*"); {
		case asksForSecret(hidden):
			s.prompt = hidden
		case found && promptEnd().MatchString(prompt):
			s.prompt = prompt
		default:
			continue
		}
		s.inTurn, s.after = true, ""
		return i
	}
	return 0
}

// read compares a line with what the device showed, from its prompt on.
func (s *step) read(lines []string, cols int) {
	prompt := strings.TrimRight(s.prompt, " ")
	var echoes []string // a device draws the line again after completion or help
	for _, text := range lines {
		echo, ok := strings.CutPrefix(text, prompt)
		if echo = strings.TrimSpace(echo); ok && strings.Trim(echo, "*") != "" && prompt != "" {
			echoes = append(echoes, echo)
		}
	}
	edited := strings.ContainsFunc(s.text, unicode.IsControl) || len(echoes) > 1 && strings.Contains(s.text, "?")
	switch {
	case strings.TrimSpace(s.text) == "":
	case asksForSecret(s.prompt):
		s.isSecret = true
	case s.echoed:
	case edited && s.inTurn && len(lines) > 0 && strings.TrimRight(lines[0], " *") != prompt:
		// A line that reaches the margin is wrapped, or scrolled behind a $. Then only the keys are sure.
		last := len(echoes) - 1
		if s.text = s.keys; last >= 0 && len(s.prompt)+len(echoes[last]) < cols-1 && strings.Trim(echoes[last], "$<") == echoes[last] {
			s.text = echoes[last]
		}
	default:
		s.isSecret = !s.showsIn(lines, prompt)
	}
}

// showsIn reports whether the device echoed the line where it was typed. A
// long line may be wrapped or scrolled, so either end of it will do.
func (s *step) showsIn(lines []string, prompt string) bool {
	const enough = 16
	text := strings.TrimSpace(s.text)
	head, tail := text[:min(len(text), enough)], text[max(len(text)-enough, 0):]
	for i, shown := range lines {
		echo, prompted := strings.CutPrefix(shown, prompt)
		// Later lines count only if a log message has come between, or the line was typed ahead.
		here := i == 0 || !s.inTurn || prompted && prompt != ""
		if here && (strings.Contains(echo, head) || strings.Contains(echo, tail)) {
			return true
		}
		if i == 0 && strings.TrimSpace(echo) != "" && strings.HasPrefix(text, strings.TrimSpace(echo)) {
			return true
		}
	}
	return false
}

// tidy leaves out what was never finished, and logins that failed and were tried again.
func tidy(steps []step) (kept []step) {
	for _, s := range steps {
		if s.kind == abandoned {
			continue
		}
		last := len(kept) - 1
		for back := last; s.refusal && back >= 0 && back >= last-1 && kept[last].isSecret; back-- {
			if kept[back].prompt == s.prompt && (back == last || asksForName(s.prompt)) {
				kept = kept[:back]
				break
			}
		}
		kept = append(kept, s)
	}
	return kept
}

func asksForName(prompt string) bool { return strings.HasSuffix(strings.TrimSpace(prompt), ":") }
