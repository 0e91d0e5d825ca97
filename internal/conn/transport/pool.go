package transport

import (
	"context"
	"net"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/fault"
)

// bastionIdleTimeout is how long a shared connection waits for its next user.
const bastionIdleTimeout = 30 * time.Second

type poolKey struct{}

// ShareBastions returns a context in which Dial shares one connection to each jump host,
// and does not repeat a refused login. Call stop to close the connections. Without this
// context, each stream has its own connection.
func ShareBastions(ctx context.Context) (shared context.Context, stop func()) {
	pool := &pool{idleTimeout: bastionIdleTimeout}
	return context.WithValue(ctx, poolKey{}, pool), pool.close
}

func poolOf(ctx context.Context) *pool {
	if shared, ok := ctx.Value(poolKey{}).(*pool); ok {
		return shared
	}
	return &pool{}
}

type pool struct {
	idleTimeout time.Duration

	mu       sync.Mutex
	bastions map[routeKey]*bastion
	closed   bool
}

// bastion is one connection to a jump host, or the attempt to make it.
type bastion struct {
	pool *pool
	key  routeKey

	ready    chan struct{} // closed once the next three are set
	client   *sshClient
	err      error
	timedOut bool // the device that was logging in ran out of time

	users int         // guarded by pool.mu
	idle  *time.Timer // likewise
}

// acquire returns a connected bastion, which the caller must release. The first
// to ask logs in, and the others wait for it.
func (p *pool) acquire(ctx context.Context, key routeKey, login func(context.Context) (*sshClient, error)) (*bastion, error) {
	for {
		b, first, err := p.join(key)
		if err != nil {
			return nil, err
		}
		if first {
			b.connect(ctx, login)
		}
		select {
		case <-b.ready:
		case <-ctx.Done():
			b.release()
			return nil, ctx.Err()
		}
		if b.err == nil {
			return b, nil
		}
		b.release()
		if first || !b.timedOut {
			return nil, b.err
		}
	}
}

func (p *pool) join(key routeKey) (b *bastion, first bool, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return nil, false, net.ErrClosed
	}
	if b = p.bastions[key]; b == nil {
		b, first = &bastion{pool: p, key: key, ready: make(chan struct{})}, true
		if p.bastions == nil {
			p.bastions = map[routeKey]*bastion{}
		}
		p.bastions[key] = b
	}
	b.users++
	return b, first, nil
}

func (b *bastion) connect(ctx context.Context, login func(context.Context) (*sshClient, error)) {
	defer close(b.ready)
	client, err := login(ctx)
	b.pool.mu.Lock()
	defer b.pool.mu.Unlock()
	b.client, b.err = client, err
	// A refusal is kept: a wrong password sent for each device would lock the account.
	if err != nil && fault.KindOf(err) != fault.Auth {
		b.timedOut = ctx.Err() != nil
		b.forget()
	}
}

// forget makes the next user log in again. The caller holds pool.mu.
func (b *bastion) forget() {
	if b.pool.bastions[b.key] == b {
		delete(b.pool.bastions, b.key)
	}
}

// discard gives up a connection that has dropped.
func (b *bastion) discard() {
	b.pool.mu.Lock()
	defer b.pool.mu.Unlock()
	b.forget()
}

func (b *bastion) release() {
	p := b.pool
	p.mu.Lock()
	b.users--
	if b.idle != nil {
		b.idle.Stop()
	}
	keepOpen := p.idleTimeout > 0 && p.bastions[b.key] == b
	if keepOpen && b.users == 0 && b.client != nil {
		b.idle = time.AfterFunc(p.idleTimeout, b.closeIfIdle)
	}
	p.mu.Unlock()
	if !keepOpen {
		b.closeIfIdle()
	}
}

func (b *bastion) closeIfIdle() {
	b.pool.mu.Lock()
	idle := b.users == 0 && b.client != nil
	if idle {
		b.forget()
	}
	b.pool.mu.Unlock()
	if idle { // Outside the lock: in a chain, this releases the hop before.
		_ = b.client.Close()
	}
}

// close ends the idle connections now, and the others when their streams close.
func (p *pool) close() {
	p.mu.Lock()
	bastions := p.bastions
	p.bastions, p.closed = nil, true
	for _, b := range bastions {
		if b.idle != nil {
			b.idle.Stop()
		}
	}
	p.mu.Unlock()
	for _, b := range bastions {
		b.closeIfIdle()
	}
}
