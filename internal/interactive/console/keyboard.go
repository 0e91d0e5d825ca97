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

// anyKeySource works with any reader, but an interrupted read stays pending.
func anyKeySource(stdin io.Reader) keySource {
	stream := deadline.Wrap(struct {
		io.ReadCloser
		io.Writer
	}{io.NopCloser(stdin), io.Discard})
	return func(ctx context.Context, p []byte) (int, error) {
		defer context.AfterFunc(ctx, func() { _ = stream.SetReadDeadline(time.Unix(1, 0)) })()
		for ctx.Err() == nil {
			n, err := stream.Read(p)
			if !errors.Is(err, os.ErrDeadlineExceeded) {
				return n, err
			}
			_ = stream.SetReadDeadline(time.Time{}) // It may be an earlier context's.
		}
		return 0, context.Cause(ctx)
	}
}
