package engine

import "slices"

// Limits on what a server keeps of a client's environment. The rest is ignored.
const (
	maxVariables    = 128
	maxVariableSize = 4 << 10
)

// Variable is an environment variable.
type Variable struct{ Name, Value string }

func indexOf(environ []Variable, name string) int {
	return slices.IndexFunc(environ, func(v Variable) bool { return v.Name == name })
}

// SetEnviron replaces the variables that a client exports. If an environment
// option is on, the server is sent the differences as INFO.
func (c *Conn) SetEnviron(environ []Variable) error {
	c.mu.Lock()
	var changes []environEntry
	for _, v := range environ {
		if !slices.Contains(c.own.Environ, v) {
			changes = append(changes, defined(v))
		}
	}
	for _, v := range c.own.Environ {
		if indexOf(environ, v.Name) < 0 {
			changes = append(changes, environEntry{Variable: Variable{Name: v.Name}, user: !wellKnown(v.Name)})
		}
	}
	c.own.Environ = slices.Clone(environ)
	option := pick(c.options.on(Local, NewEnviron), NewEnviron, OldEnviron)
	on, swapped := c.options.on(Local, option), option == OldEnviron && c.swappedEnviron
	c.mu.Unlock()
	if !on || len(changes) == 0 {
		return nil
	}
	return c.Subnegotiate(option, encodeEnviron(subInfo, changes, swapped))
}

// environOption is NEW-ENVIRON or the old ENVIRON.
type environOption Option

func (o environOption) handler() Handler {
	return Handler{Accept: o.accept, Changed: o.changed, Receive: o.receive}
}

// superseded reports whether o is the old option and the new one is on or requested.
// GNU telnetd waits for ever for a client that has agreed to both.
func (o environOption) superseded(c *Conn, side Side) bool {
	return Option(o) == OldEnviron && (c.Enabled(side, NewEnviron) || c.Pending(side, NewEnviron))
}

func (o environOption) accept(c *Conn, side Side) bool {
	return side == c.clientSide() && !o.superseded(c, side)
}

func (o environOption) changed(c *Conn, side Side, on bool) {
	if Option(o) == NewEnviron && side == Local && on {
		_ = c.Request(Local, OldEnviron, false) // The next Write reports a failure.
	}
	c.requestValue(Option(o), side, on && (Option(o) == NewEnviron || !c.Enabled(side, NewEnviron)))
}

func (o environOption) receive(c *Conn, payload []byte) error {
	if len(payload) == 0 {
		return nil
	}
	verb := payload[0]
	entries, swapped := decodeEnviron(Option(o), verb, payload[1:])
	switch {
	case verb == subSend && !c.server && c.Enabled(Local, Option(o)):
		c.mu.Lock()
		c.swappedEnviron = swapped
		c.mu.Unlock()
		c.reply(Option(o), encodeEnviron(subIs, answer(entries, c.Terminal().Environ), swapped)...)
	case (verb == subIs || verb == subInfo) && c.server:
		c.recordPeerValue(Option(o), func(peer *Terminal) { peer.Environ = apply(peer.Environ, entries) })
	}
	return nil
}

// answer returns the exported variables that were asked for, each once. Any
// other that was asked for by name is reported as undefined.
func answer(asked []environEntry, exported []Variable) (entries []environEntry) {
	if len(asked) == 0 {
		asked = []environEntry{{user: false}, {user: true}}
	}
	add := func(entry environEntry) {
		if !slices.ContainsFunc(entries, func(e environEntry) bool { return e.Name == entry.Name }) {
			entries = append(entries, entry)
		}
	}
	for _, request := range asked[:min(len(asked), maxVariables)] {
		for _, v := range exported {
			if entry := defined(v); request.Name == v.Name || request.Name == "" && request.user == entry.user {
				add(entry)
			}
		}
		if request.Name != "" && len(request.Name) <= maxTerminalText {
			add(environEntry{Variable: Variable{Name: request.Name}, user: request.user})
		}
	}
	return entries
}

func apply(environ []Variable, entries []environEntry) []Variable {
	for _, entry := range entries {
		if i := indexOf(environ, entry.Name); i >= 0 {
			environ = slices.Delete(environ, i, i+1)
		}
		fits := len(environ) < maxVariables && len(entry.Name)+len(entry.Value) <= maxVariableSize
		if entry.defined && entry.Name != "" && fits {
			environ = append(environ, entry.Variable)
		}
	}
	return environ
}
