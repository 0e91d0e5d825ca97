package asciicast

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/server"
)

const (
	maxLineSize = 4096
	// After a wrong key, the rest of the line is read for the report, until the client pauses this long.
	restOfLineWait = 500 * time.Millisecond
)

// A Departure is where a client stopped doing what the recording has.
type Departure struct {
	Client   net.Addr
	File     string
	Line     int
	Typed    string // the line so far, without secrets; a final \n is Enter
	Recorded string // empty if the recording had ended
	HungUp   bool
}

func (d *Departure) String() string {
	did := fmt.Sprintf("typed %.200q", d.Typed)
	switch {
	case d.HungUp && d.Typed == "":
		did = "hung up"
	case d.HungUp:
		did += " and hung up"
	}
	if d.Recorded == "" {
		return fmt.Sprintf("%s:%d: the client %s after the end of the recording", d.File, d.Line, did)
	}
	return fmt.Sprintf("%s:%d: the client %s where the recording has %.200q", d.File, d.Line, did, d.Recorded)
}

// Handler plays the device. If the recording has several connections, clients
// get them in turn. One that departs is told so and hung up on, and report is called.
func (r *Recording) Handler(report func(*Departure)) server.Handler {
	var clients atomic.Uint64
	return server.HandlerFunc(func(s *server.Session) {
		c := *r.connections[(clients.Add(1)-1)%uint64(len(r.connections))]
		c.isProbe = r.IsProbe
		if !c.echoes {
			s.Open(engine.Config{}) // so that the client echoes for itself
		}
		if d := c.play(s); d != nil {
			d.Client, d.File = s.RemoteAddr(), r.name
			report(d)
			_, _ = fmt.Fprintf(s, "\r\n%% replay: %s\r\n", d) // it may have gone
		}
	})
}

// A client sends every Enter as "\n".
type client interface {
	io.ReadWriter
	SetReadDeadline(time.Time) error
}

// A player is one replay of a connection.
type player struct {
	*connection
	client    client
	in        *bufio.Reader
	out       *bufio.Writer
	known     map[key]string // what the client typed for each secret
	next      int            // the turn that the recording has next
	played    map[string]int // the latest turn of each command so far
	followUps []turn         // what may still follow a repeated command, such as pager keys
	prompt    string
}

// play returns nil if the client kept to the recording.
func (c *connection) play(to client) *Departure {
	p := &player{
		connection: c, client: to, in: bufio.NewReader(to), out: bufio.NewWriter(to),
		known: map[key]string{}, played: map[string]int{}, prompt: lastRow(c.greeting),
	}
	defer p.out.Flush()
	p.say(c.greeting)
	for p.next < len(c.turns) || !c.hangup && p.peek(1) != "" {
		if d := p.playNext(); d != nil {
			return d
		}
	}
	return nil
}

// playNext answers the client's next line, or its next key if that needs no Enter.
func (p *player) playNext() *Departure {
	if len(p.followUps) > 0 {
		t := p.followUps[0]
		if _, ok := p.playSteps(t.steps); ok {
			p.followUps, p.prompt = p.followUps[1:], t.promptAfter
			return nil
		}
		p.followUps = nil
	}
	if p.next == len(p.turns) {
		return p.playUnexpected(nil, &Departure{Line: p.lastLine})
	}
	t := p.turns[p.next]
	if t.isPromptCheck() && p.peek(1) != t.steps[0].key.plain() {
		p.next++
		return nil
	}
	accepted, ok := p.playSteps(t.steps)
	if ok {
		p.advance()
		return nil
	}
	return p.playUnexpected(accepted, &Departure{Line: t.steps[len(accepted)].line, Recorded: t.String()})
}

// advance notes that the next turn has been played.
func (p *player) advance() {
	t := p.turns[p.next]
	if t.isCommand() {
		p.played[string(decode(t.text, p.known))] = p.next
	}
	p.next, p.prompt = p.next+1, t.promptAfter
}

// playSteps accepts a line as it was typed, or as it stood after its corrections.
// If the client types something else, it returns the steps accepted until then.
func (p *player) playSteps(line []step) (accepted []step, ok bool) {
	isCorrected := false
	for i := 0; i < len(line); {
		if p.accept(line[i], line[i+1:]) {
			i++
			continue
		}
		clean := corrected(line)
		if isCorrected || len(clean) <= i || typedText(clean[:i]) != typedText(line[:i]) {
			return line[:i], false
		}
		line, isCorrected = clean, true
	}
	return line, true
}

// accept replies to the client's next key, if that is the one in s.
func (p *player) accept(s step, rest []step) bool {
	if s.key.isSecret() {
		return p.acceptSecret(s, rest)
	}
	want := s.key.plain()
	for n := 1; n <= len(want); n++ { // a byte at a time: after a wrong one, no more may come
		if p.peek(n) != want[:n] {
			return false
		}
	}
	_, _ = p.in.Discard(len(want)) // it was peeked
	p.say(s.reply)
	return true
}

// acceptSecret takes anything, up to Enter or to the text that follows in the recording.
func (p *player) acceptSecret(s step, rest []step) bool {
	if p.peek(1) == "" {
		return false
	}
	if next := slices.IndexFunc(rest, func(s step) bool { return s.key.isSecret() }); next >= 0 {
		rest = rest[:next]
	}
	following, before := decode(typedText(rest), nil), p.known[s.key]
	reply, echoed := strings.CutPrefix(s.reply, string(s.key))
	var typed []byte
	for len(typed) < maxLineSize && p.peek(1) != "" && p.peek(1) != string(enterKey) {
		if next := key(p.peek(1)); echoed && len(typed) > 0 && (next.erases() || next == interruptKey) {
			break
		}
		continuesAsBefore := strings.HasPrefix(before, string(typed)+p.peek(1))
		if len(typed) > 0 && !continuesAsBefore && p.mayBeTyping(following) {
			break
		}
		c, _ := p.in.ReadByte() // it was peeked
		if typed = append(typed, c); echoed {
			_ = p.out.WriteByte(c) // a client that has gone shows in the next read
		} else if len(typed) == 1 {
			p.say(reply) // a device may ask for no Enter
			reply = ""
		}
	}
	if _, ok := p.known[s.key]; !ok && s.key != secret.Mask {
		p.known[s.key] = string(typed)
	}
	p.say(reply)
	return true
}

// mayBeTyping reports whether what has arrived agrees with text.
func (p *player) mayBeTyping(text []byte) bool {
	arrived, _ := p.in.Peek(min(len(text), p.in.Buffered()))
	return len(text) > 0 && bytes.HasPrefix(text, arrived)
}

// peek returns the next n bytes, or fewer if the client has gone. Output is sent before it waits.
func (p *player) peek(n int) string {
	if p.in.Buffered() < n {
		_ = p.out.Flush() // a client that has gone shows in the read
	}
	next, _ := p.in.Peek(n)
	return string(next)
}

func (p *player) say(text string) {
	_, _ = p.out.Write(decode(text, p.known)) // a client that has gone shows in the next read
}
