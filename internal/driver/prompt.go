package driver

import (
	"bytes"
	"strings"
)

// shortestCutName is the least that any platform leaves of a long host name.
const shortestCutName = 16

// prompt is what has been learnt of the device's prompt.
type prompt struct {
	text string
	name string // the host's name in it; empty if the platform does not say
}

// couldBeProse reports whether p is several words or a lone sign, as a banner may well hold.
func (p prompt) couldBeProse() bool {
	return len(p.text) == 1 || strings.Contains(p.text[:len(p.text)-2], " ")
}

// parsePrompt reports whether text has the form of a prompt.
func (d *Device) parsePrompt(text []byte) (prompt, bool) {
	if string(text) == d.prompt.text && len(text) > 0 {
		return d.prompt, true
	}
	start, end, matched := d.platform.Prompt.Find(text, "name")
	if !matched || len(text) == 0 {
		return prompt{}, false
	}
	p := prompt{text: string(text)}
	if start >= 0 {
		p.name = p.text[start:end]
	}
	if d.isOurName(p) {
		p.name = d.prompt.name
	}
	return p, true
}

// isOurName reports whether p names the host that we know, allowing for what
// configuration modes do to a name: cut it short, or add to it.
func (d *Device) isOurName(p prompt) bool {
	known := d.prompt.name
	switch {
	case known == "" || p.name == "":
		return false
	case len(p.name) >= shortestCutName && strings.HasPrefix(known, p.name):
		return true
	}
	return p.name == known || strings.HasPrefix(p.name, known+"-") && d.platform.Configure.Prompt.Match(view(p.text))
}

// isFamiliar reports whether p is the prompt that we know, in any mode.
func (d *Device) isFamiliar(p prompt) bool { return p.text == d.prompt.text || d.isOurName(p) }

func (d *Device) inConfigMode() bool {
	return d.prompt.text != d.enabledAt && d.platform.Configure.Prompt.Match(view(d.prompt.text))
}

// trimPrompts removes from the end of output what belongs to the prompt after
// it: status lines, and the prompts that spare Enters brought.
func (d *Device) trimPrompts(output []byte, spareEnters bool) []byte {
	if len(d.platform.Status) == 0 && !spareEnters {
		return output
	}
	for l := range d.lastLines(output, mostLogLines) {
		switch {
		case d.platform.Status.Match(l.text), spareEnters && string(l.text) == d.prompt.text:
			output = output[:l.start]
		case spareEnters && bytes.HasSuffix(l.text, view(d.prompt.text)) && len(d.prompt.text) > 1:
			return output[:l.start+bytes.LastIndex(output[l.start:l.end], view(d.prompt.text))]
		default:
			return output
		}
	}
	return output
}
