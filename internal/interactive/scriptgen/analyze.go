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

func lazyRegexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	// A terminal sends these by itself: replies to queries, and bracketed-paste markers.
	terminalReplies = lazyRegexp(`\x1b\[(\d+;\d+R|[?>][\d;]*c|0n|20[01]~)`)
	secretRequest   = lazyRegexp(`(?i)(pass ?(word|phrase|code)|passwd|secret|\bpin\b)[^:#>$]*: *$`)
	pagerPrompt     = lazyRegexp(`(?i)^\W*(more\b[^a-z]*$|more\b.*(space|quit|ctrl|q\)uit)|press any key to continue \(q)`)
	promptEnd       = lazyRegexp(`[>#$%:?\])*] *$`)
	refusal         = lazyRegexp(`(?i)incorrect|invalid|fail|denied|bad (pass|secret)|try again`)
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

// isRefusal reports whether lines end with the device refusing a password, or with the
// password prompt and no answer yet.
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

// applyEditKeys applies backspace, Ctrl-W and Ctrl-U.
func applyEditKeys(keys string) string {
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

// analyze works out, for each finished step, which prompt it answered and whether it was
// echoed. It then discards the output so far.
func (r *Recorder) analyze() {
	from := 0
	for i := r.numAnalyzed; i < len(r.steps); i++ {
		s := &r.steps[i]
		if s.kind != line && s.kind != abandoned {
			continue
		}
		if from = min(max(from, s.at), len(r.lines)); !s.afterAnswer || !s.echoed && !promptEnd().MatchString(s.prompt) {
			from += s.findPrompt(r.lines[from:])
		}
		if s.compareEcho(r.lines[from:], r.cols); s.isSecret {
			r.hide(s.keys, s.text)
		}
		if s.kind == line && s.afterAnswer {
			from++
		}
	}
	r.numAnalyzed, r.lines, r.kept = len(r.steps), nil, 0
	if r.typing != nil {
		r.typing.at = 0
	}
}

// findPrompt finds the prompt that received a line which may have been typed ahead, and returns
// its index in lines.
func (s *step) findPrompt(lines []string) int {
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
		s.afterAnswer, s.after = true, ""
		return i
	}
	return 0
}

// compareEcho compares a typed line with the device's echo, to find its final text and whether it
// is a secret.
func (s *step) compareEcho(lines []string, cols int) {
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
	case edited && s.afterAnswer && len(lines) > 0 && strings.TrimRight(lines[0], " *") != prompt:
		// A long line is wrapped, or scrolled behind a $ as on Cisco IOS. Then the echo is
		// unreliable, so use the keys.
		last := len(echoes) - 1
		if s.text = s.keys; last >= 0 && len(s.prompt)+len(echoes[last]) < cols-1 && strings.Trim(echoes[last], "$<") == echoes[last] {
			s.text = echoes[last]
		}
	default:
		s.isSecret = !s.echoedIn(lines, prompt)
	}
}

// echoedIn reports whether the device echoed the line where it was typed. A
// long line may be wrapped or scrolled, so either end of it will do.
func (s *step) echoedIn(lines []string, prompt string) bool {
	const matchLen = 16
	text := strings.TrimSpace(s.text)
	head, tail := text[:min(len(text), matchLen)], text[max(len(text)-matchLen, 0):]
	for i, shown := range lines {
		echo, prompted := strings.CutPrefix(shown, prompt)
		// Later lines count only if a log message has come between, or the line was typed ahead.
		here := i == 0 || !s.afterAnswer || prompted && prompt != ""
		if here && (strings.Contains(echo, head) || strings.Contains(echo, tail)) {
			return true
		}
		if i == 0 && strings.TrimSpace(echo) != "" && strings.HasPrefix(text, strings.TrimSpace(echo)) {
			return true
		}
	}
	return false
}

// dropFailedSteps removes unfinished steps, and failed logins that were tried again.
func dropFailedSteps(steps []step) (kept []step) {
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
