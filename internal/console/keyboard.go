package console

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/teltool/teltool/internal/deadline"
)

// keySource reads until a context ends.
type keySource func(ctx context.Context, p []byte) (int, error)

// keyboard keeps what was typed ahead for whoever reads next.
type keyboard struct {
	source keySource
	buffer [4 << 10]byte
	unread []byte
}

// peek returns the keys that nobody has consumed, after waiting for at least one.
func (k *keyboard) peek(ctx context.Context) ([]byte, error) {
	for len(k.unread) == 0 {
		n, err := k.source(ctx, k.buffer[:])
		if k.unread = k.buffer[:n]; n == 0 && err != nil {
			return nil, err
		}
	}
	return k.unread, nil
}

func (k *keyboard) consume(n int) { k.unread = k.unread[n:] }

func (k *keyboard) next(ctx context.Context) (byte, error) {
	keys, err := k.peek(ctx)
	if err != nil {
		return 0, err
	}
	k.consume(1)
	return keys[0], nil
}

// anyKeySource suits any reader, but leaves a read behind when it is interrupted.
func anyKeySource(stdin io.Reader) keySource {
	stream := deadline.Wrap(struct {
		io.ReadCloser
		io.Writer
	}{io.NopCloser(stdin), io.Discard})
	return func(ctx context.Context, p []byte) (int, error) { return readUntilDone(ctx, stream, p) }
}

type deadlineReader interface {
	io.Reader
	SetReadDeadline(time.Time) error
}

func readUntilDone(ctx context.Context, stream deadlineReader, p []byte) (int, error) {
	defer interruptWhenDone(ctx, stream.SetReadDeadline)()
	n, err := stream.Read(p)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = context.Cause(ctx)
	}
	return n, err
}

// interruptWhenDone clears a deadline, and has it pass if ctx ends before stop is called.
func interruptWhenDone(ctx context.Context, setDeadline func(time.Time) error) (stop func()) {
	_ = setDeadline(time.Time{}) // On a closed stream, the call itself says why.
	interrupted := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		_ = setDeadline(time.Unix(1, 0))
		close(interrupted)
	})
	return func() {
		if !cancel() {
			<-interrupted
			_ = setDeadline(time.Time{})
		}
	}
}
