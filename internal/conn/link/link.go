// Package link builds the layers of a session: at the bottom a TELNET client, a TELNET
// server or a pty, then character set conversion, and on top package expect.
package link

import (
	"cmp"
	"context"
	"io"
	"os/exec"
	"sync"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/internal/pty/spawn"
	"github.com/teltool/teltool/internal/text/asciicast"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/server"
)

// Config is what the links of one run share.
type Config struct {
	Secrets    *secret.Set       // not nil; a link adds those that it learns of
	Transcript io.Writer         // nil for none
	Redaction  secret.Rules      // for Transcript; nil for none
	Recording  *asciicast.Writer // nil for none
	Trace      io.Writer         // gets the traces that are toggled on
	Tracing    bool              // toggles them all on from the start
	Environ    func() []string   // the user's variables, or nil
}

// A Link is one dialogue. One goroutine may wait on it while any send.
type Link struct {
	*expect.Session
	Client  *client.Session
	Program *spawn.Program // nil unless it was spawned

	secrets *secret.Set
	serves  bool
	sending sync.Mutex
	line    []byte // what ReadLine has gathered so far
}

// Dial connects to a peer.
func Dial(ctx context.Context, request transport.Request, config Config) (*Link, error) {
	config.Secrets.Add(request.Options.Secrets()...)
	config.Secrets.Add(request.Password)
	session, err := client.Dial(ctx, request, config.client())
	if err != nil {
		return nil, err
	}
	return Over(session, config), nil
}

// Accept returns the link to a server's client.
func Accept(session *server.Session, options endpoint.Options, config Config) *Link {
	config.Recording = nil // Only devices are recorded, and here we are the device.
	return over(client.Accept(session, options, config.client()), config, true)
}

// Spawn starts a program on a pty.
func Spawn(cmd *exec.Cmd, options endpoint.Options, config Config) (*Link, error) {
	options.Cols, options.Rows, options.Enter = cmp.Or(options.Cols, 80), cmp.Or(options.Rows, 24), cmp.Or(options.Enter, "\r")
	if err := options.Validate(); err != nil {
		return nil, err
	}
	program, err := spawn.Start(cmd, options.Cols, options.Rows)
	if err != nil {
		return nil, err
	}
	l := Over(client.Plain(program, options, config.client()), config)
	l.Program = program
	return l, nil
}

func (c Config) client() client.Config {
	return client.Config{Trace: c.Trace, Tracing: c.Tracing, Secrets: c.Secrets, Environ: c.Environ}
}

// Over returns a link on a session that is open.
func Over(session *client.Session, config Config) *Link { return over(session, config, false) }

func over(session *client.Session, config Config, serves bool) *Link {
	options := session.Options()
	var stream deadline.Conn = session
	if config.Recording != nil {
		stream = recorded{stream, config.Recording.Track()}
	}
	if options.Encoding != nil {
		stream = transcode(stream, options.Encoding)
	}
	l := &Link{Client: session, secrets: config.Secrets, serves: serves}
	settings := expect.Options{
		Timeout:    options.Timeout,
		MaxOutput:  options.MaxOutput,
		Raw:        options.Raw,
		Enter:      session.Enter,
		Pace:       options.Pace,
		Transcript: config.Transcript,
		Redaction:  config.Redaction,
		Term:       cmp.Or(options.Term, "vt100"),
		Screen:     options.Screen,
	}
	if !serves { // A server is no terminal.
		settings.Cols, settings.Rows = cmp.Or(options.Cols, 80), cmp.Or(options.Rows, 24)
	}
	l.Session = expect.New(stream, settings)
	l.Hide(config.Secrets.Values()...)
	return l
}

// Serves reports whether this is the server's end.
func (l *Link) Serves() bool { return l.serves }

// Hide masks secrets from now on, in the traces too.
func (l *Link) Hide(secrets ...string) {
	l.secrets.Add(secrets...)
	l.hideEncoded(secrets)
	l.Session.Hide(secrets...)
}

// Send sends text, in the form that the protocol wants.
func (l *Link) Send(ctx context.Context, text string) error {
	l.sending.Lock()
	defer l.sending.Unlock()
	return l.Session.Send(ctx, l.Client.Wire(text))
}

// SendLine sends text and Enter.
func (l *Link) SendLine(ctx context.Context, text string) error {
	l.sending.Lock()
	defer l.sending.Unlock()
	return l.Session.SendLine(ctx, l.Client.Wire(text))
}
