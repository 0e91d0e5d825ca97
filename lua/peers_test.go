package lua_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

// runOn runs source with a real peer as its target.
func runOn(t *testing.T, port int, platform, source string, args ...string) {
	t.Helper()
	target := &lua.Target{
		Name: "peer", Host: "127.0.0.1", Port: port, Platform: platform,
		Username: peertest.Username, Password: peertest.Password, Enable: peertest.Enable,
	}
	var dialogue strings.Builder
	if _, err := runSource(t.Context(), t, source, lua.Env{Target: target, Args: args, Transcript: &dialogue}); err != nil {
		t.Errorf("%v\n%s", err, &dialogue)
	}
}

func TestFRR(t *testing.T) {
	t.Parallel()
	var lists strings.Builder
	for i := range 200 {
		fmt.Fprintf(&lists, "ip prefix-list EDGE seq %d permit 10.%d.0.0/16 le 24\n", 5*(i+1), i)
	}
	port := peertest.FRR(t, lists.String())
	paged := filepath.Join(t.TempDir(), "paged.lua")
	peertest.Check(t, os.WriteFile(paged, []byte(`return { extends = "frr", setup = { "terminal length 7" } }`), 0o600))

	runOn(t, port, "frr", `
		local lists, paged = ...
		-- What the daemon sends, taken with none of the driver's help.
		local s = telnet.open(target, { raw = true })
		s:expect("Password: ")
		s:send(target.password .. "\nenable\n" .. target.enable .. "\nterminal length 0\nshow running-config\n")
		s:expect("Current configuration:\r\n")
		local sent = (s:expect("\r\nend\r\n").before .. "\r\nend\r\n"):gsub("\r\n", "\n")
		check.contains(sent, lists)

		for _, platform in ipairs({ "frr", "auto", paged }) do
			local d = device.open(target, { platform = platform })
			check.equal(d:config(), sent)
			check.fails(function() d:run("show nonsense") end, "command")
			d:close()
		end

		local d = device.open(target)
		d:configure({ "hostname r2", "route-map OUT permit 10", "description to the world" })
		check.equal(d.prompt, "r2#")
		check.fails(function() d:configure({ "route-map OUT permit 10", "description why? not" }) end, "was not entered")
		check.contains(d:config(), " description to the world\n")
		d:save()

		check.fails(function() device.open(target, { password = "pw-stale", timeout = 600 }) end, "auth")
		check.fails(function() device.open(target, { enable = "en-stale", timeout = 600 }) end, "auth")
	`, lists.String(), paged)
}

func TestShells(t *testing.T) {
	for name, start := range map[string]func(testing.TB, string) int{
		"inetutils": func(t testing.TB, login string) int { return peertest.InetutilsTelnetd(t, login) },
		"BusyBox":   peertest.BusyBoxTelnetd,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			runOn(t, start(t, peertest.LoginProgram(t)), "linux", `
				for _, platform in ipairs({ "linux", "auto", "generic" }) do
					local d = device.open(target, { platform = platform })
					check.equal(d.platform, platform == "auto" and "linux" or platform)
					check.equal(d:run("echo a; echo ' b'"), "a\n b")
					check.equal(d:run("printf 'no end'"), "no end")
					check.equal(#d:run("seq 20000"), 108893)
					check.equal(d:run("echo " .. ("x"):rep(900)), ("x"):rep(900))
					check.fails(function() d:run("no-such-program") end, "command")
					d:close()
				end
				local d = device.open(target)
				check.equal(d:run("stty size"), "200 500")
				check.contains(d:config(), "==> /etc/hosts <==")
				check.fails(function() d:configure({ "a=1", "false", "a=2" }) end, "status 1")
				check.equal(d:run("echo $a"), "1")
				check.fails(function() device.open(target, { password = "pw-stale" }) end, "Login incorrect")
			`)
		})
	}
}

func TestLibcli(t *testing.T) {
	t.Parallel()
	runOn(t, peertest.Libcli(t), "", `
		local d = device.open(target)
		check.equal({ d.platform, d.prompt }, { "generic", "shelf#" })
		check.matches(d:run("count"), [[^number 0\n(number \d+\n){48}number 49$]])
		check.fails(function() d:run("nonsense") end, "command")
		check.fails(function() d:config() end, "--platform")
		d:close()
		check.fails(function() device.open(target, { password = "pw-stale" }) end, "auth")
	`)
}

func TestControlsActOnARealServer(t *testing.T) {
	t.Parallel()
	runOn(t, peertest.InetutilsTelnetd(t, peertest.LoginProgram(t)), "", `
		local s = telnet.open(target, { term = "xterm", cols = 132, rows = 43 })
		s:expect("login: ")
		s:sendline(target.username)
		s:expect("Password: ")
		s:sendline(target.password, { secret = true })
		s:expect("$ ")
		s:sendline("echo $TERM $(stty size)")
		s:expect("xterm 43 132\n")
		check.equal(s:status().options.echo, { ours = false, theirs = true })
		s:control("ayt")
		s:expect("[Yes]")
		check.equal(s:toggle("inbinary", true), true)
		check.equal(s:mode("character"), true)
		s:logout()
		s:expect(telnet.EOF)
	`)
}
