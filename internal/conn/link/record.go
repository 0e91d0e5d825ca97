package link

import (
	"errors"
	"net"
	"os"

	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/internal/text/asciicast"
)

// recorded copies a stream to a recording. It is below the character set conversion, so
// that a replay sends the same bytes as the device.
type recorded struct {
	deadline.Conn
	track *asciicast.Track
}

func (r recorded) Read(p []byte) (int, error) {
	n, err := r.Conn.Read(p)
	r.track.Output(p[:n])
	if err != nil && !errors.Is(err, os.ErrDeadlineExceeded) && !errors.Is(err, net.ErrClosed) && !errors.Is(err, os.ErrClosed) {
		r.track.Hangup()
	}
	return n, err
}

func (r recorded) Write(p []byte) (int, error) {
	r.track.Input(p)
	return r.Conn.Write(p)
}

// hideEncoded masks secrets in the peer's character set too, as a recording has them.
func (l *Link) hideEncoded(secrets []string) {
	charset := l.Client.Options().Encoding
	if charset == nil {
		return
	}
	for _, secret := range secrets {
		if encoded, err := charset.NewEncoder().String(secret); err == nil {
			l.secrets.Add(encoded)
		}
	}
}
