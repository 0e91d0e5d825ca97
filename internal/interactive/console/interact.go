package console

import (
	"bytes"
	"cmp"
	"context"
	"fmt"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/interactive/scriptgen"
)

// Interact hands a script's session to the keyboard until the escape
// character, and reports whether the session is still open. It leaves the
// terminal and the size that the peer knows as they were.
func (c *Console) Interact(ctx context.Context, l *link.Link) (open bool, err error) {
	defer c.Close()
	ctx = c.Watch(ctx)
	session := l.Client
	if c.IsTerminal() {
		session.AdoptKeys(c.Profile().Keys)
		if err := c.Raw(); err != nil {
			return true, err
		}
		fmt.Fprintf(lines{c, c.echo}, "Escape character is '%s'.\n", session.Keys().Escape())
		defer session.Resize(session.Size()) //nolint:errcheck // the script's next call reports a closed connection
	}
	c.OnTraffic = session.TraceTerminal
	relay := c.Attach(l)
	// What the person types without echo must stay out of the script's logs.
	cols, rows := c.Size()
	watcher := scriptgen.New(cmp.Or(cols, 80), cmp.Or(rows, 24), l.Hide, nil)
	defer watcher.Finish(false)
	relay.Observer, relay.KeepOpen = watcher, true
	var unread []byte
	_ = l.Receive(ctx, 0, func(text []byte) { unread = bytes.Clone(text) }) // The relay reports any error.
	watcher.Received(bytes.ReplaceAll(unread, []byte("\n"), []byte("\r\n")))
	if err := relay.showText(unread); err != nil {
		return true, err
	}
	outcome, err := relay.Run(ctx)
	if c.IsTerminal() && relay.keyHandler.column > 0 {
		fmt.Fprintln(c.Out())
	}
	if outcome == Disconnected {
		_ = l.Close() // The person is done with it.
	}
	return outcome == Escaped || outcome == InputEnded, err
}

// showText shows text whose lines may end in a bare LF.
func (r *Relay) showText(text []byte) error {
	style := asSent
	if r.keyHandler.terminal {
		style = toCRLF
	}
	text = r.lineEnds.fit(text, style)
	r.keyHandler.follow(text)
	return r.console.write(r.console.stdout, text)
}
