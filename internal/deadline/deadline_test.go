package deadline

import (
	"errors"
	"io"
	"net"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

// pipe returns a wrapped stream that had no deadlines, and its other end.
func pipe(t *testing.T) (Conn, net.Conn) {
	near, far := net.Pipe()
	conn := Wrap(struct{ io.ReadWriteCloser }{near})
	t.Cleanup(func() { conn.Close() })
	return conn, far
}

func TestStreamWithDeadlinesIsNotWrapped(t *testing.T) {
	if near, _ := net.Pipe(); Wrap(near) != Conn(near) {
		t.Error("it was wrapped")
	}
}

func TestTimeoutLosesNoInput(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		conn, far := pipe(t)
		_ = conn.SetReadDeadline(time.Now().Add(time.Second))
		if _, err := conn.Read(make([]byte, 64)); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatalf("got %v, want a timeout", err)
		}
		_, _ = io.WriteString(far, "late")
		far.Close()
		_ = conn.SetReadDeadline(time.Time{})
		first := make([]byte, 1) // smaller than the read that is under way
		_, _ = conn.Read(first)
		if rest, err := io.ReadAll(conn); string(first)+string(rest) != "late" || err != nil {
			t.Errorf("got %q, then %q, %v", first, rest, err)
		}
	})
}

func TestWriteThatTimedOutIsStillSent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		conn, far := pipe(t)
		data := []byte("first")
		_ = conn.SetWriteDeadline(time.Now().Add(time.Second))
		if n, err := conn.Write(data); n != len(data) || !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatalf("got %d, %v; want all of it, and a timeout", n, err)
		}
		clear(data) // The caller may use its buffer again.
		if n, err := io.WriteString(conn, "never"); n != 0 || !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatalf("behind it: got %d, %v; want nothing, and a timeout", n, err)
		}
		_ = conn.SetWriteDeadline(time.Time{})
		go func() {
			_, _ = io.WriteString(conn, " second")
			conn.Close()
		}()
		if got, _ := io.ReadAll(far); string(got) != "first second" {
			t.Errorf("the peer got %q", got)
		}
	})
}

func TestNewDeadlineEndsARead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		conn, _ := pipe(t)
		time.AfterFunc(time.Second, func() { _ = conn.SetReadDeadline(time.Now()) })
		if _, err := conn.Read(make([]byte, 1)); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Errorf("got %v, want a timeout", err)
		}
	})
}
