package driver

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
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

// agreed returns what two readings say once their log messages are gone, if that
// is the same. Cut at the same doubtful place, they would agree and be wrong.
func (d *Device) agreed(a, b reading) (text string, agree bool) {
	text, seams := d.withoutLogs(a, b)
	otherText, otherSeams := d.withoutLogs(b, a)
	sameCut := slices.ContainsFunc(seams, func(seam string) bool { return slices.Contains(otherSeams, seam) })
	return text, !sameCut && d.Same(text, otherText)
}

// doubtfulSeam returns the lines round a message if they may be halves of one:
// the first is a command, and no other line starts as the second does.
func (d *Device) doubtfulSeam(r reading, message pattern.Span) (seam string, doubtful bool) {
	before := r.text[:max(0, message.Start-1)]
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ := strings.Cut(r.text[min(message.End+1, len(r.text)):], "\n")
	words := strings.Fields(after)
	if len(words) == 0 || strings.Trim(before, " !#") == "" || d.platform.Config.Preamble.Match(view(before)) ||
		d.platform.Config.Ends.Match(view(after)) || d.platform.Logs.Match(view(before)) || d.platform.Logs.Match(view(after)) {
		return "", false
	}
	start := "\n" + after[:strings.Index(after, words[0])+len(words[0])]
	return before + "\n" + after, strings.Count(r.text, start+" ")+strings.Count(r.text, start+"\n") <= 1
}

// withoutLogs returns r's text less its log messages, and the doubtful seams that
// they leave. What looks like one but is in the other reading too, and stands
// where free text can, is configuration.
func (d *Device) withoutLogs(r, other reading) (_ string, seams []string) {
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
		} else if seam, doubtful := d.doubtfulSeam(r, l); doubtful && at == 0 {
			seams = append(seams, seam)
		}
		copied = min(l.End+1, len(r.text))
	}
	return string(append(kept, r.text[copied:]...)), seams
}
