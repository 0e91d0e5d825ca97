package dialog

import (
	"bytes"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	// minCutName is the least that any platform leaves of a long host name.
	minCutName = 16
	// maxOddPromptLen bounds a prompt that the platform's pattern does not match as it stands.
	maxOddPromptLen = 100
	// plainName is a host name that every platform's pattern allows.
	plainName = "host"
)

// A Prompt is what has been learnt of the device's prompt.
type Prompt struct {
	Text string
	name string // the host's name in it; empty if the platform does not say
	odd  bool   // the platform's pattern does not allow that name
	// guessed says that a message hid part of it, so it may be another mode's.
	guessed bool
}

// CouldBeProse reports whether p is several words or a lone sign, as a banner may well hold.
func (p Prompt) CouldBeProse() bool {
	return len(p.Text) == 1 || strings.Contains(p.Text[:len(p.Text)-2], " ")
}

// Prompt returns the prompt that was last seen.
func (d *Dialog) Prompt() string { return d.prompt.Text }

// LearnPrompt takes p for the device's prompt.
func (d *Dialog) LearnPrompt(p Prompt) { d.prompt = p }

// SetFacts changes the platform, by whose pattern the prompt must be read again.
func (d *Dialog) SetFacts(facts *Facts) {
	text := d.prompt.Text
	d.Facts, d.prompt = facts, Prompt{}
	p, formed := d.ParsePrompt(pattern.View(text))
	if !formed {
		p, _ = facts.ParseOddPrompt(text)
	}
	p.Text = text
	d.prompt = p
}

// ParsePrompt reports whether text has the form of a prompt.
func (d *Dialog) ParsePrompt(text []byte) (Prompt, bool) {
	if len(text) == 0 {
		return Prompt{}, false
	}
	if string(text) == d.prompt.Text {
		return Prompt{Text: d.prompt.Text, name: d.prompt.name, odd: d.prompt.odd}, true
	}
	if name := d.prompt.name; d.prompt.odd {
		// Configuration modes cut a long name short.
		for length := len(name); length >= min(len(name), minCutName); length-- {
			if d.Facts.fitsWithName(string(text), name[:length]) {
				return Prompt{Text: string(text), name: name, odd: true}, true
			}
		}
	}
	start, end, matched := d.Facts.Prompt.Find(text, "name")
	if !matched {
		return Prompt{}, false
	}
	p := Prompt{Text: string(text)}
	if start >= 0 {
		p.name = p.Text[start:end]
	}
	if d.isOurName(p) {
		p.name = d.prompt.name
	}
	return p, true
}

// fitsWithName reports whether text would be a prompt if it had a plain name in place of name.
func (f *Facts) fitsWithName(text, name string) bool {
	return strings.Contains(text, name) && f.Prompt.MatchString(strings.Replace(text, name, plainName, 1))
}

// ParseOddPrompt reports whether text is a prompt with a host name that the
// platform's pattern does not allow, such as "sw#1>" or "(M) fw $". Much prose
// is that too, so the caller needs more evidence.
func (f *Facts) ParseOddPrompt(text string) (Prompt, bool) {
	if len(text) > maxOddPromptLen || !strings.ContainsAny(text[max(0, len(text)-1):], ">#$%]") {
		return Prompt{}, false
	}
	// The name is the least that must be replaced. Some prompts start with a bracket, or with "[user@".
	for end := 1; end < len(text); end++ {
		for _, start := range []int{0, 1, strings.IndexByte(text, '@') + 1} {
			if start < end && f.Prompt.MatchString(text[:start]+plainName+text[end:]) {
				return Prompt{Text: text, name: wholeName(text, start, end), odd: true}, true
			}
		}
	}
	return Prompt{}, false
}

// wholeName returns text[start:end] and the rest of the word in which it ends.
func wholeName(text string, start, end int) string {
	for end < len(text)-1 && !strings.ContainsRune(" ()[]<>#$%:.", rune(text[end])) {
		end++
	}
	return text[start:end]
}

// isOurName reports whether p names the host that we know, allowing for what
// configuration modes do to a name: cut it short, or add to it as VRP does.
func (d *Dialog) isOurName(p Prompt) bool {
	known := d.prompt.name
	switch {
	case known == "" || p.name == "":
		return false
	case len(p.name) >= minCutName && strings.HasPrefix(known, p.name):
		return true
	}
	return p.name == known || strings.HasPrefix(p.name, known+"-") && strings.HasSuffix(p.Text, "]")
}

// isFamiliar reports whether p is the prompt that we know, in any mode.
func (d *Dialog) isFamiliar(p Prompt) bool { return p.Text == d.prompt.Text || d.isOurName(p) }

func (d *Dialog) isFamiliarText(text []byte) bool {
	p, formed := d.ParsePrompt(text)
	return formed && d.isFamiliar(p)
}

// trimPrompts removes from the end of output what belongs to the prompt after
// it: status lines, and the prompts that spare Enters brought.
func (d *Dialog) trimPrompts(output []byte, spareEnters bool) []byte {
	if len(d.Facts.Status) == 0 && !spareEnters {
		return output
	}
	known := pattern.View(d.prompt.Text)
	for l := range d.LastLines(output, maxLogLines) {
		switch {
		case d.Facts.Status.Match(l.Text), spareEnters && bytes.Equal(l.Text, known):
			output = output[:l.Start]
		case spareEnters && bytes.HasSuffix(l.Text, known) && len(known) > 1:
			return output[:l.Start+bytes.LastIndex(output[l.Start:l.End], known)]
		default:
			return output
		}
	}
	return output
}
