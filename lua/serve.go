package lua

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"reflect"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/serve/listen"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/server"
)

const (
	// handlerTimeout is long, since the client may be a person.
	handlerTimeout = 10 * time.Minute
	// maxHandlerInput limits how much text from a client one wait may collect.
	maxHandlerInput = 1 << 20
)

// Serve runs a script that returns a function of one session, and calls serve
// with a handler that calls this function for each client. The script's VM stays
// open until serve returns, and serve must return when its context ends. The
// function's errors go to env.Stderr. Any error that Serve returns is an [*Error].
func (s *Script) Serve(ctx context.Context, env Env, serve func(context.Context, server.Handler) error) error {
	_, err := s.evaluate(ctx, env, func(L *glua.LState, returned glua.LValue) {
		fn, ok := returned.(*glua.LFunction)
		if !ok {
			raiseIf(L, fmt.Errorf("%s must return its handler, as in: return function(s) … end", s.name))
		}
		r := runOf(L)
		h := &handler{run: r, fn: fn, options: handlerOptions(), config: r.linkConfig()}
		block(L, func(ctx context.Context) error { return serve(ctx, h) })
	})
	return err
}

func handlerOptions() endpoint.Options {
	return endpoint.Options{Timeout: handlerTimeout, MaxOutput: maxHandlerInput}
}

type handler struct {
	run     *run
	fn      *glua.LFunction
	options endpoint.Options
	config  link.Config
}

func (h *handler) ServeTelnet(client *server.Session) {
	r := h.run
	s := r.newSession(link.Accept(client, h.options, h.config), "")
	defer s.close()
	err := r.vm.Do(r.ctx, func(L *glua.LState) { vm.Call(L, h.fn, s.object) })
	hungUp := fault.KindOf(err) == fault.Closed && (s.ended.Load() || client.Context().Err() != nil)
	if err != nil && !hungUp && r.ctx.Err() == nil {
		fmt.Fprintf(r.env.Stderr, "client %s: %s\n", client.RemoteAddr(), printable.Text(r.secrets.Mask(err.Error())))
	}
}

// A runningServer is what telnet.serve returns.
type runningServer struct {
	server  *server.Server
	address *net.TCPAddr
	stopped chan struct{}
	err     error // why it stopped accepting
}

func serverClass() class {
	field := func(get func(*net.TCPAddr) glua.LValue) glua.LGFunction {
		return func(L *glua.LState) int { return vm.Return(L, get(self[*runningServer](L).address)) }
	}
	return class{
		name:    "server",
		of:      reflect.TypeFor[*runningServer](),
		methods: funcs{{Name: "close", Call: serverClose}, {Name: "wait", Call: serverWait}},
		fields: funcs{
			{Name: "host", Call: field(func(a *net.TCPAddr) glua.LValue { return glua.LString(a.IP.String()) })},
			{Name: "port", Call: field(func(a *net.TCPAddr) glua.LValue { return glua.LNumber(a.Port) })},
		},
	}
}

func telnetServe(L *glua.LState) int {
	r, fn := runOf(L), vm.CheckFunction(L, 1)
	given := checkOptions(L, 2, "listen", "tls", "timeout", "raw", "encoding", "max_output")
	h := &handler{run: r, fn: fn, options: handlerOptions(), config: r.linkConfig()}
	h.config.Transcript, h.config.Tracing = nil, false // These cover only the script's client sessions.
	for _, name := range []string{"timeout", "raw", "encoding", "max_output"} {
		if value := given.value(name); value != glua.LNil {
			setOption(L, &h.options, name, value)
		}
	}
	listener, err := serverTLS(given).Listen(listen.Address(given.string("listen", ""), 0))
	checked(L, err)

	logger := slog.New(slog.NewTextHandler(r.env.Stderr, nil))
	l := &runningServer{server: &server.Server{Handler: h, Logger: logger}, address: listener.Addr().(*net.TCPAddr), stopped: make(chan struct{})}
	go func() {
		defer close(l.stopped)
		if err := l.server.Serve(listener); !errors.Is(err, server.ErrServerClosed) {
			l.err = err
		}
	}()
	r.closeAtEnd(l)
	return vm.Return(L, newObject(l))
}

func serverTLS(given options) *listen.TLS {
	if !glua.LVAsBool(given.value("tls")) {
		return &listen.TLS{}
	}
	table, _ := given.value("tls").(*glua.LTable)
	files := newOptions(given.L, table, "cert", "key", "ca")
	if files.string("cert", "") == "" {
		raisef(given.L, "a server needs a certificate: tls = { cert = FILE, key = FILE }")
	}
	return &listen.TLS{Cert: files.string("cert", ""), Key: files.string("key", ""), ClientCA: files.string("ca", "")}
}

func (l *runningServer) String() string { return l.address.String() }

// Close waits for the handlers, so the VM must be unlocked.
func (l *runningServer) Close() error {
	err := l.server.Close()
	<-l.stopped
	return errors.Join(err, l.server.Shutdown(context.Background()))
}

// serverClose does not wait for the handlers, since one of them may be calling it.
func serverClose(L *glua.LState) int {
	l := self[*runningServer](L)
	checked(L, l.server.Close())
	block(L, func(context.Context) error { <-l.stopped; return nil })
	return 0
}

func serverWait(L *glua.LState) int {
	l := self[*runningServer](L)
	block(L, func(ctx context.Context) error {
		select {
		case <-l.stopped:
			return l.err
		case <-ctx.Done():
			return nil
		}
	})
	vm.CheckInterrupt(L)
	return 0
}
