package asciicast

import (
	"errors"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/text/secret"
)

// playUnexpected reads the rest of a line that began with the accepted steps and
// then left the recording. If the line has no answer, it completes and returns d.
func (p *player) playUnexpected(accepted []step, d *Departure) *Departure {
	line := string(decode(typedText(corrected(accepted)), p.known))
	if !slices.ContainsFunc(accepted, func(s step) bool { return s.reply != "" }) {
		p.echo(line)
	}
	for len(line) < maxLineSize {
		k, err := p.readKey(line)
		if err != nil {
			d.HungUp = !errors.Is(err, os.ErrDeadlineExceeded)
			break
		}
		switch {
		case k == interruptKey:
			p.answerEmptyLine()
			return nil
		case k == enterKey:
			if p.answerLine(line) {
				return nil
			}
			d.Typed = p.mask(line) + string(enterKey)
			return d
		case k.erases():
			kept := erase(line, k)
			p.echo(strings.Repeat("\b \b", utf8.RuneCountInString(line[len(kept):])))
			if line = kept; line == "" {
				return nil
			}
		default:
			line += string(k)
			p.echo(string(k))
		}
	}
	if d.HungUp && d.Recorded == "" && line == "" {
		return nil
	}
	d.Typed = p.mask(line)
	return d
}

// readKey reads the byte that follows line. It waits only briefly if the line can have no answer.
func (p *player) readKey(line string) (key, error) {
	if p.in.Buffered() == 0 {
		_ = p.out.Flush() // a client that has gone shows in the read
		if !p.mayHaveAnswer(line) {
			_ = p.client.SetReadDeadline(time.Now().Add(restOfLineWait)) // fails only if the read does too
			defer func() { _ = p.client.SetReadDeadline(time.Time{}) }()
		}
	}
	c, err := p.in.ReadByte()
	return key([]byte{c}), err
}

func (p *player) mayHaveAnswer(start string) bool {
	for command := range p.played {
		if strings.HasPrefix(command, start) {
			return true
		}
	}
	return strings.TrimSpace(start) == "" || strings.HasPrefix(p.nextCommand(), start) || p.takesAsProbe(start)
}

// nextCommand returns the command that the recording has next, if it has one.
func (p *player) nextCommand() string { return p.commandAt(p.next) }

func (p *player) commandAt(turn int) string {
	if turn < 0 || turn == len(p.turns) || !p.turns[turn].isCommand() {
		return ""
	}
	return string(decode(p.turns[turn].text, p.known))
}

func (p *player) takesAsProbe(line string) bool {
	return p.isProbe != nil && p.isProbe(line, []string{p.commandAt(p.next - 1), p.nextCommand()})
}

// answerLine answers a line that has been echoed, and reports whether it could.
func (p *player) answerLine(line string) bool {
	earlier, isRepeated := p.played[line]
	switch {
	case strings.TrimSpace(line) == "":
		p.answerEmptyLine()
	case line == p.nextCommand():
		p.answerAsRecorded()
	case isRepeated:
		p.repeat(earlier)
	case p.takesAsProbe(line):
		p.say("\r\n" + p.prompt)
	default:
		return false
	}
	return true
}

func (p *player) answerEmptyLine() {
	if p.next < len(p.turns) && p.turns[p.next].isEmpty() {
		p.answerAsRecorded()
	} else {
		p.say("\r\n" + p.prompt)
	}
}

func (p *player) answerAsRecorded() {
	p.say(p.turns[p.next].answer())
	p.advance()
}

// repeat answers the command of an earlier turn again. If that command left the
// prompt alone, it does so now too, though the mode may have changed since.
func (p *player) repeat(earlier int) {
	t, later := p.turns[earlier], p.turns[earlier+1:]
	if output, ok := strings.CutSuffix(t.answer(), t.promptBefore); ok && t.promptAfter == t.promptBefore {
		p.say(output + p.prompt)
	} else {
		p.say(t.answer())
		p.prompt = t.promptAfter
	}
	if end := slices.IndexFunc(later, turn.isCommand); end >= 0 {
		later = later[:end]
	}
	if p.prompt == t.promptAfter {
		p.followUps = later
	}
}

// erase returns what is left of line after a key that erases.
func erase(line string, k key) string {
	switch k {
	case killLineKey, cancelKey:
		return ""
	case killWordKey:
		return line[:strings.LastIndexByte(strings.TrimRight(line, " "), ' ')+1]
	default:
		_, size := utf8.DecodeLastRuneInString(line)
		return line[:len(line)-size]
	}
}

func (p *player) echo(text string) {
	if p.echoes {
		_, _ = p.out.WriteString(text) // a client that has gone shows in the next read
	}
}

// mask hides what the client typed for the recording's secrets.
func (p *player) mask(line string) string {
	var secrets secret.Set
	for _, typed := range p.known {
		secrets.Add(typed)
	}
	return secrets.Mask(line)
}
