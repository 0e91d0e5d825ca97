package relay_test

import (
	"context"
	"io"
	"net"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/pty/host"
	"github.com/teltool/teltool/internal/serve/relay"
	"github.com/teltool/teltool/server"
)

// A client is the far end of a relay.
type client struct {
	*engine.Conn
	t      *testing.T
	output *expect.Session
}

// connect relays a shell script to a client, which may be able to edit lines.
func connect(t *testing.T, options relay.Options, canEdit bool, script string) *client {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	srv := &server.Server{Handler: server.HandlerFunc(func(s *server.Session) {
		if err := serve(s, options, script); err != nil {
			t.Error(err)
		}
	})}
	go srv.Serve(listener) //nolint:errcheck // it ends when it is shut down
	stream, err := net.Dial("tcp", listener.Addr().String())
	peertest.Check(t, err)
	conn := engine.Client(stream, engine.Config{
		Terminal: engine.Terminal{Cols: 100, Rows: 30},
		Handlers: []engine.Handler{{Option: engine.Linemode, Accept: func(*engine.Conn, engine.Side) bool { return canEdit }}},
	})
	t.Cleanup(func() {
		conn.Close()
		peertest.Check(t, srv.Shutdown(context.Background()))
	})
	return &client{conn, t, expect.New(conn, expect.Options{Raw: true})}
}

func serve(s *server.Session, options relay.Options, script string) error {
	pty, err := host.Open()
	if err != nil {
		return err
	}
	defer pty.Close()
	r := relay.New(s, pty, options)
	r.Negotiate(s.Context(), time.Now().Add(time.Minute)) // A busy machine must not cut it short.
	cmd := exec.Command("sh", "-c", script)
	peertest.Unprivileged(cmd)
	program, err := pty.Start(cmd)
	if err != nil {
		return err
	}
	ctx, hangUp := context.WithCancel(s.Context())
	var running sync.WaitGroup
	running.Go(func() { _, _ = program.Wait(ctx) })
	running.Go(func() { defer hangUp(); _ = r.CopyInput(ctx) })
	_ = r.CopyOutput() // The client may leave first.
	s.Close()
	running.Wait()
	return nil
}

func (c *client) send(keys string) {
	_, err := io.WriteString(c.Conn, keys)
	peertest.Check(c.t, err)
}

// want waits for text, and returns what came before it.
func (c *client) want(text string) string {
	c.t.Helper()
	match, err := c.output.Expect(c.t.Context(), expect.Case{Pattern: expect.Literal(text)})
	peertest.Check(c.t, err)
	return match.Before
}

func TestEachFormOfEnterEndsOneLine(t *testing.T) {
	c := connect(t, relay.Options{}, false, `echo ready; read a; read b; read c; echo "<$a,$b,$c>"`)
	c.want("ready\r\n")
	c.send("1\r\n2\r\x003\n")
	if echo := c.want("<1,2,3>"); echo != "1\r\n2\r\n3\r\n" {
		t.Errorf("the echo is %q", echo)
	}
}

func TestWindowFollowsTheClient(t *testing.T) {
	c := connect(t, relay.Options{}, false, "stty size; read x; stty size")
	c.want("30 100\r\n")
	peertest.Check(t, c.SetWindowSize(132, 43))
	c.send("\r\n")
	c.want("43 132\r\n")
}

func TestCommandsActAsKeys(t *testing.T) {
	c := connect(t, relay.Options{}, false, `trap 'echo interrupted; exit' INT; echo ready; read a; echo "<$a>"; while :; do :; done`)
	c.want("ready\r\n")
	c.send("wrong")
	peertest.Check(t, c.SendCommand(engine.EL))
	c.send("okk")
	peertest.Check(t, c.SendCommand(engine.EC))
	c.send("\r\n")
	c.want("<ok>")
	peertest.Check(t, c.SendCommand(engine.IP))
	c.want("interrupted")
}

func TestClientThatEditsLinesStopsItsEchoForAPassword(t *testing.T) {
	c := connect(t, relay.Options{LineMode: true}, true, `echo name:; read a; stty -echo; echo password:; read b; echo "<$a,$b>"`)
	c.want("name:\r\n")
	if c.Mode()&engine.ModeEdit == 0 || c.Enabled(engine.Remote, engine.Echo) {
		t.Errorf("the client must edit and echo; its mode is %v", c.Mode())
	}
	c.send("ada\r\n")
	echo := c.want("password:\r\n")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	peertest.Check(t, c.Await(ctx, func() bool { return c.Enabled(engine.Remote, engine.Echo) }))
	c.send("secret\r\n")
	if echo += c.want("<ada,secret>"); echo != "" {
		t.Errorf("the server echoed %q", echo)
	}
}
