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
	longestLine = 4096
	// After a wrong key, the rest of the line is read for the report, until it pauses.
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
		c := r.connections[(clients.Add(1)-1)%uint64(len(r.connections))]
		if !slices.ContainsFunc(c.steps, step.isEchoed) {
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
	client client
	in     *bufio.Reader
	out    *bufio.Writer
	known  map[key]string // what the client typed for each secret
}

// play returns nil if the client kept to the recording.
func (c *connection) play(to client) *Departure {
	p := &player{to, bufio.NewReader(to), bufio.NewWriter(to), map[key]string{}}
	defer p.out.Flush()
	p.say(c.greeting)
	for steps := c.steps; len(steps) > 0; {
		line := firstLine(steps)
		if d := p.playLine(line); d != nil {
			return d
		}
		steps = steps[len(line):]
	}
	if c.hangup || p.peek(1) == "" {
		return nil
	}
	return &Departure{Line: c.lastLine, Typed: p.restOfLine()}
}

// playLine takes a line as it was typed, or as it stood after its corrections.
func (p *player) playLine(line []step) *Departure {
	isCorrected := false
	for i := 0; i < len(line); {
		if p.accept(line[i], line[i+1:]) {
			i++
			continue
		}
		done := typedText(line[:i])
		if clean := corrected(line); !isCorrected && len(clean) >= i && typedText(clean[:i]) == done {
			line, isCorrected = clean, true
			continue
		}
		d := &Departure{Line: line[i].line, HungUp: p.peek(1) == "", Recorded: string(decode(typedText(line), nil))}
		if d.Typed = string(decode(done, nil)) + p.restOfLine(); line[len(line)-1].key == enterKey {
			d.Recorded += string(enterKey)
		}
		return d
	}
	return nil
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
	for len(typed) < longestLine && p.peek(1) != "" && p.peek(1) != string(enterKey) {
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

func (p *player) restOfLine() string {
	var secrets secret.Set
	for _, typed := range p.known {
		secrets.Add(typed)
	}
	var line []byte
	for len(line) < longestLine && !bytes.HasSuffix(line, []byte(enterKey)) {
		_ = p.client.SetReadDeadline(time.Now().Add(restOfLineWait)) // fails only if the read does too
		c, err := p.in.ReadByte()
		if err != nil {
			break
		}
		line = append(line, c)
	}
	return secrets.Mask(string(line))
}
