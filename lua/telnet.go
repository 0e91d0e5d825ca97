package lua

import (
	"cmp"
	"context"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/lua51/vm"
)

type markers struct{ eof, timeout, goOn *glua.LUserData }

var marker = sync.OnceValue(func() markers {
	return markers{newMarker("telnet.EOF"), newMarker("telnet.TIMEOUT"), newMarker("telnet.CONTINUE")}
})

func telnetModule() module {
	return module{
		name:      "telnet",
		funcs:     funcs{{Name: "open", Call: telnetOpen}, {Name: "select", Call: telnetSelect}, {Name: "serve", Call: telnetServe}, {Name: "skey", Call: telnetSKey}},
		constants: []constant{{"EOF", marker().eof}, {"TIMEOUT", marker().timeout}, {"CONTINUE", marker().goOn}},
		classes:   []class{sessionClass(), serverClass()},
	}
}

func telnetOpen(L *glua.LState) int {
	r, d := runOf(L), checkDestination(L)
	var s *session
	block(L, func(ctx context.Context) error {
		request := d.account.Authorize(d.request(), r.linkConfig())
		l, err := link.Retry(ctx, r.env.Retries, func() (*link.Link, error) { return link.Dial(ctx, request, r.linkConfig()) })
		if err == nil {
			s = r.newSession(l, d.label(r))
		}
		return err
	})
	return vm.Return(L, s.object)
}

func (r *run) linkConfig() link.Config {
	return link.Config{
		Secrets:    r.secrets,
		Transcript: r.env.Transcript,
		Redaction:  r.logRules,
		Recording:  r.recording,
		Trace:      cmp.Or(r.env.Trace, r.env.Stderr),
		Tracing:    r.env.Trace != nil,
		Environ:    r.env.Environ,
	}
}
