package device

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/pattern"
)

// A reading is one output of the configuration command.
type reading struct {
	text string
	logs []pattern.Span // the lines that seem to hold a log message
}

func (r reading) logLines() map[string]bool {
	lines := make(map[string]bool, len(r.logs))
	for _, l := range r.logs {
		lines[r.text[l.Start:l.End]] = true
	}
	return lines
}

// breaksWord reports whether the lines round a message are two halves of one:
// the word that they would make is known, and no other line starts as the second does.
func (r reading) breaksWord(message pattern.Span) bool {
	before, after := r.text[:message.Start-1], r.text[min(message.End+1, len(r.text)):]
	head, tail := before[strings.LastIndexAny(before, " \n")+1:], after[:max(0, strings.IndexAny(after, " \n"))]
	count := func(prefix, word string) int {
		return strings.Count(r.text, prefix+word+" ") + strings.Count(r.text, prefix+word+"\n")
	}
	return head != "" && tail != "" && count("\n", tail) == 1 && count("\n", head+tail)+count(" ", head+tail) > 0
}

// withoutLogLines returns a short output less every line that holds a log message.
func (d *Device) withoutLogLines(output string) []byte {
	var kept []byte
	for text := range strings.Lines(output) {
		if !d.platform.Logs.Match(view(text)) {
			kept = append(kept, text...)
		}
	}
	return kept
}

// withoutLogs returns r's text less its log messages. What looks like one but
// is in the other reading too, and stands where free text can, is configuration.
func (d *Device) withoutLogs(r, other reading) string {
	var kept []byte
	copied, repeated, banners := 0, other.logLines(), d.bannersIn(view(r.text))
	for _, l := range r.logs {
		text := r.text[l.Start:l.End]
		at := d.platform.Logs.Index(view(text))
		inBanner := slices.ContainsFunc(banners, func(b pattern.Span) bool { return b.Start <= l.Start && l.Start < b.End })
		quoted := at > 0 && strings.TrimSpace(text[:at]) != "" && strings.IndexByte(` "'`, text[at-1]) >= 0
		if repeated[text] && (inBanner || quoted) {
			continue
		}
		kept = append(kept, r.text[copied:l.Start+at]...)
		if at == 0 && l.Start > copied && (strings.HasSuffix(r.text[:l.Start], "\n\n") || r.breaksWord(l)) {
			kept = kept[:len(kept)-1] // The message began with a line end of its own.
		}
		copied = min(l.End+1, len(r.text))
	}
	return string(append(kept, r.text[copied:]...))
}
