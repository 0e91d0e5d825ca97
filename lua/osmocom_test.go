package lua_test

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

func TestOsmocom(t *testing.T) {
	t.Parallel()
	host, port, saved := peertest.OsmoSTP(t)
	target := &lua.Target{Name: "stp", Host: host, Port: port, Password: peertest.Password, Enable: peertest.Enable}
	var dialogue strings.Builder
	_, err := runSource(t.Context(), t, `
		local d = device.open(target)
		check.equal(d.platform, "osmocom")
		check.fails(function() d:run("show nonsense") end, "command")
		check.fails(function() d:configure({ "cs7 instance 0", "point-code 9.9.9999" }) end, "Invalid point code")
		d:configure({ "cs7 instance 0", "description to the core" })
		d:save()

		-- The daemon's own file has a heading, and no end marker.
		local config = d:config()
		check.contains(config, " description to the core\n")
		check.contains(fs.read(...), config:match("\n(password .*\n)end\n$"))
		check.contains(d:config({ redact = true }), "\npassword <redacted>\nenable password <redacted>\n")
	`, lua.Env{Target: target, Args: []string{saved}, Transcript: &dialogue})
	if err != nil {
		t.Errorf("%v\n%s", err, &dialogue)
	}
}
