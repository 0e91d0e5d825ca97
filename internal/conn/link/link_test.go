package link

import (
	"bufio"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/text/secret"
)

// overPipe returns a link in a character set, and the peer's end.
func overPipe(t *testing.T, encoding string) (*Link, net.Conn) {
	options := endpoint.Defaults()
	peertest.Check(t, options.Set("encoding", encoding))
	near, far := net.Pipe()
	config := Config{Secrets: new(secret.Set)}
	l := Over(client.Plain(near, options, config.client()), config)
	t.Cleanup(func() { l.Close() })
	return l, far
}

func TestReadLineDecodesCharactersThatAreSplit(t *testing.T) {
	l, peer := overPipe(t, "gbk")
	go func() {
		for _, b := range []byte("\xb6\xcb\xbf\xda 1\r\nno end") {
			_, _ = peer.Write([]byte{b})
		}
		peer.Close()
	}()
	for _, want := range []string{"端口 1", "no end"} {
		if got, err := l.ReadLine(t.Context(), expect.Limits{Timeout: time.Minute}, false); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	if _, err := l.ReadLine(t.Context(), expect.Limits{Timeout: time.Minute}, false); !errors.Is(err, expect.ErrClosed) {
		t.Errorf("at the end: got %v", err)
	}
}

func TestTextThatCannotBeEncodedIsNotSent(t *testing.T) {
	l, peer := overPipe(t, "latin1")
	received := make(chan string)
	go func() {
		text, _ := bufio.NewReader(peer).ReadString('h')
		received <- text
		_, _ = io.Copy(io.Discard, peer)
	}()
	if err := l.SendLine(t.Context(), "name 端口"); fault.KindOf(err) != fault.Script {
		t.Errorf("got %v, want an error of the script", err)
	}
	peertest.Check(t, l.Send(t.Context(), "Zürich"))
	if got := <-received; got != "Z\xfcrich" {
		t.Errorf("the peer got %q", got)
	}
}

func TestServerEditsALine(t *testing.T) {
	var l Link
	var shown strings.Builder
	for _, typed := range []string{del, "no", killLine, "shü", backspace, "\x01", "ow"} {
		shown.WriteString(l.edit(typed))
	}
	if line, want := l.takeLine(false), "no\b \b\b \bshü\b \bow"; line != "sh\x01ow" || shown.String() != want {
		t.Errorf("got the line %q, shown as %q", line, &shown)
	}
}
