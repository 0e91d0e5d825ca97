package lua_test

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

func TestLearningRealPrograms(t *testing.T) {
	t.Parallel()
	for platform, start := range map[string]func(*testing.T) (string, int){
		"frr":     func(t *testing.T) (string, int) { return "127.0.0.1", peertest.FRR(t, "") },
		"osmocom": func(t *testing.T) (string, int) { host, port, _ := peertest.OsmoSTP(t); return host, port },
	} {
		t.Run(platform, func(t *testing.T) {
			t.Parallel()
			host, port := start(t)
			target := &lua.Target{Name: platform, Host: host, Port: port, Password: peertest.Password, Enable: peertest.Enable}
			var dialogue strings.Builder
			_, err := runSource(t.Context(), t, `
				local platform, file = ...
				local want = device.open(target, { platform = platform }):config()
				local d = device.open(target, { platform = "generic" })
				check.equal(d:config({ command = "show running-config" }), want)
				local learnt = d:learn()
				check.equal(learnt.doubts, {})
				fs.write(file, learnt.file)
				check.equal(device.open(target, { platform = file }):config(), want)
			`, lua.Env{Target: target, Args: []string{platform, t.TempDir() + "/mine.lua"}, Transcript: &dialogue})
			if err != nil {
				t.Errorf("%v\n%s", err, &dialogue)
			}
		})
	}
}
