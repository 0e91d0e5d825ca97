package asciicast

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/teltool/teltool/internal/text/vt"
)

// The keys that do more than stand for themselves.
const (
	enterKey     key = "\n"
	backspaceKey key = "\b"
	deleteKey    key = "\x7f"
	killLineKey  key = "\x15"
	killWordKey  key = "\x17"
	cancelKey    key = "\x18" // Ctrl-X, which erases the line on Cisco IOS and Huawei VRP
	interruptKey key = "\x03"
)

// spreadEchoes splits the reply to keys that were sent together among those keys,
// so that a client that waits for each echo or prompt gets it.
func (c *connection) spreadEchoes() {
	for steps := c.steps; len(steps) > 0; steps = steps[len(firstLine(steps)):] {
		spreadCorrections(firstLine(steps))
	}
	first := 0
	for i := range c.steps {
		if c.steps[i].reply != "" {
			spread(c.steps[first : i+1])
			first = i + 1
		}
	}
}

// eraseEcho is how devices show that a key or a line was erased.
var eraseEcho = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\x08+ +\x08+|\x08|\x1b\[\d*[DJKP])*`) })

// spreadCorrections gives each key of a corrected line its own echo, however
// late that came, so that the echo of a slip is left out with the slip.
func spreadCorrections(line []step) {
	if !slices.ContainsFunc(line, step.erases) {
		return
	}
	var all strings.Builder
	for _, s := range line {
		all.WriteString(s.reply)
	}
	rest, echoes := all.String(), make([]string, len(line)-1)
	for i, s := range line[:len(echoes)] {
		if echoes[i] = string(s.key); s.erases() {
			echoes[i] = eraseEcho().FindString(rest)
		}
		var echoed bool
		if rest, echoed = strings.CutPrefix(rest, echoes[i]); !echoed {
			return
		}
	}
	for i, reply := range append(echoes, rest) {
		line[i].reply = reply
	}
}

func (s step) erases() bool { return s.key.erases() }

func (k key) erases() bool {
	return k == backspaceKey || k == deleteKey || k == killLineKey || k == killWordKey || k == cancelKey
}

// spread takes steps of which only the last has a reply.
func spread(steps []step) {
	last := &steps[len(steps)-1]
	rest := last.reply
	defer func() { last.reply = rest }()
	for len(steps) > 1 {
		line := firstLine(steps[:len(steps)-1])
		steps = steps[len(line):]
		if strings.HasPrefix(rest, typedText(line)) {
			for i, s := range line {
				if s.key != enterKey {
					line[i].reply, rest = string(s.key), rest[len(s.key):]
				}
			}
		}
		// What comes before the echo of the next line answers this one.
		answer, _, echoed := strings.Cut(rest, typedText(firstLine(steps)))
		if !echoed {
			return
		}
		if end := &line[len(line)-1]; end.key == enterKey {
			end.reply, rest = answer, rest[len(answer):]
		}
	}
}

// echoBeforeEnter moves an echo that is not a plain copy, such as a coloured or
// scrolled one, from Enter to the key before it. It reports whether there was one.
// If the device is known to echo, the echo may follow a log message.
func echoBeforeEnter(line []step, deviceEchoes bool) bool {
	const compared, maxRows = 8, 4
	keys, enter := line[:len(line)-1], &line[len(line)-1]
	text := typedText(keys)
	if text == "" || enter.key != enterKey || slices.ContainsFunc(keys, func(s step) bool { return s.reply != "" }) {
		return false
	}
	head, tail := text[:min(len(text), compared)], text[max(0, len(text)-compared):]
	start := 0
	for i, row := range strings.SplitAfterN(enter.reply, "\n", maxRows+1) {
		if i == maxRows || i > 0 && !deviceEchoes {
			break
		}
		shown := strings.TrimSpace(string(new(vt.Filter).Append(nil, []byte(row))))
		if strings.HasPrefix(shown, head) || strings.HasSuffix(shown, tail) {
			end := start + len(strings.TrimRight(row, "\r\n"))
			keys[len(keys)-1].reply, enter.reply = enter.reply[:end], enter.reply[end:]
			return true
		}
		start += len(row)
	}
	return false
}

// firstLine returns the steps up to the first Enter, and that too.
func firstLine(steps []step) []step {
	if end := slices.IndexFunc(steps, func(s step) bool { return s.key == enterKey }); end >= 0 {
		return steps[:end+1]
	}
	return steps
}

// typedText leaves Enter out.
func typedText(steps []step) string {
	var text strings.Builder
	for _, s := range steps {
		text.WriteString(string(s.key))
	}
	return strings.TrimSuffix(text.String(), string(enterKey))
}

// corrected returns a line as it stood after its backspaces, with a plain echo
// if it had one at all.
func corrected(line []step) []step {
	echoed := slices.ContainsFunc(line, step.isEchoed)
	var kept []step
	dropWhile := func(space bool) {
		for len(kept) > 0 && (kept[len(kept)-1].key == " ") == space {
			kept = kept[:len(kept)-1]
		}
	}
	for _, s := range line {
		switch s.key {
		case backspaceKey, deleteKey:
			kept = kept[:max(0, len(kept)-1)]
		case killLineKey, cancelKey, interruptKey:
			kept = nil
		case killWordKey:
			dropWhile(true)
			dropWhile(false)
		default:
			if echoed && s.key != enterKey {
				s.reply = string(s.key)
			}
			kept = append(kept, s)
		}
	}
	return kept
}

func (s step) isEchoed() bool { return s.key != enterKey && strings.HasPrefix(s.reply, string(s.key)) }
