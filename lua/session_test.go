package lua_test

import (
	"runtime"
	"testing"

	"github.com/teltool/teltool/lua"
)

// withPeers gives a script pair(options), which returns both ends of a new connection.
const withPeers = `
	local function pair(options)
		local far
		local server = telnet.serve(function(s) far = s; s:send("!"); sleep(math.huge) end, { raw = true })
		local near = telnet.open(server.host, server.port, options or {})
		near:expect("!")
		return near, far
	end
`

func runSessions(t *testing.T, source string) {
	t.Helper()
	t.Parallel()
	if _, err := runSource(t.Context(), t, withPeers+source, lua.Env{}); err != nil {
		t.Error(err)
	}
}

func TestRead(t *testing.T) {
	runSessions(t, `
		local s, far = pair({ raw = true })
		s:on("\0", function() error("a standing case saw the data") end)
		far:send("a\0\27[m")
		check.fails(function() s:read(9, { timeout = 0.01 }) end, "waiting for 9 bytes")
		check.equal({ s:read(0), s:read(2), s:read() }, { "", "a\0", "\27[m" })
		check.fails(function() s:read(-1) end, "whole number")
		far:close()
		check.fails(function() s:read() end, "closed")
	`)
}

func TestLineEnds(t *testing.T) {
	runSessions(t, `
		local s, far = pair()
		far:send("ON\r")
		check.equal(s:expect("\r").before, "ON")
		far:send("\none\r")
		check.fails(function() s:readline({ timeout = 0.01 }) end, "timeout")
		far:send("\ntwo\n\r\27[?2004l\rthree\n\r")
		check.equal({ s:readline(), s:readline(), s:readline() }, { "one", "two", "three" })
		far:close()
		check.fails(function() s:readline() end, "closed")
	`)
}

func TestSelect(t *testing.T) {
	runSessions(t, `
		local a, farA = pair()
		local b, farB = pair()
		check.fails(function() telnet.select({ a, b }, { idle = 0.01 }) end, "after 10ms of silence")
		farA:send("noise ")
		farB:send("more link up")
		local more = 0
		local s, m = telnet.select({ a, b }, { { "more", function() more = more + 1; return telnet.CONTINUE end }, re [[link (\w+)]] })
		check.equal({ s == b, m[1], more }, { true, "up", 1 })
		check.equal(telnet.select({ b, a }), a)
		check.equal(a:read(), "noise ")

		s, m = telnet.select({ { a, "x" }, { b, { "y", telnet.TIMEOUT } } }, { timeout = 0.01 })
		check.equal({ s == b, m.index }, { true, 2 })
		farB:close()
		check.fails(function() telnet.select({ a, b }, "x") end, "closed")
		check.equal(telnet.select({ a, b }, { "x", telnet.EOF }), b)
		a:send("still open")
		farA:expect("still open")
		check.fails(function() telnet.select({ a, a }) end, "repeats")
		check.fails(function() telnet.select({}) end, "no session")
	`)
}

func TestScreen(t *testing.T) {
	runSessions(t, `
		check.fails(function() pair():screen() end, "option screen")
		check.fails(function() pair({ screen = true, cols = 501 }) end, "limit")
		local s, far = pair({ screen = true, cols = 20, rows = 3 })
		far:send("\27[2J\27[3;1HChoice: \27[1;5H\27[7mhunter2\27[m\27[?1h.")
		s:expect(".")
		check.equal(s:screen(), {
			lines = { "    hunter2.", "", "Choice:" }, text = "    hunter2.\n\nChoice:",
			cursor = { row = 1, col = 13 }, highlighted = { { row = 1, col = 5, text = "hunter2" } },
		})
		s:send("hunter2", { secret = true })
		local _, err = pcall(s.expect_screen, s, "Main", { timeout = 0.01 })
		check.equal(err.kind, "timeout")
		check.contains(err.message, ".\n| \n| Choice:")
		check.equal(err.message:find("hunter2"), nil)

		s:key("down", "F1", "ctrl-c", "q")
		far:expect("\27OB\27OP\3q")
		check.fails(function() s:key("dwon") end, 'did you mean "down"')

		local answers = 0
		local choice = { "Choice:", function() answers = answers + 1; return telnet.CONTINUE end }
		check.equal(s:expect_screen({ choice, telnet.TIMEOUT }, { timeout = 0.02 }).index, 2)
		check.equal(answers, 1)
		far:send("\27[2JBye")
		far:close()
		check.contains(s:expect_screen({ "Main", telnet.EOF }).before, "Bye")
	`)
}

func TestLongLineToAProgram(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the limit is Linux's")
	}
	runSessions(t, `
		local s = spawn({ "sh", "-c", "stty -echo; echo go; head -n 1 | wc -c; stty -icanon; echo go; head -n 1 | wc -c" })
		s:expect("go\n")
		s:send(("a"):rep(4000))
		check.fails(function() s:sendline(("a"):rep(96)) end, "limit")
		s:sendline(("a"):rep(95))
		s:expect("4096\ngo\n")
		s:sendline(("a"):rep(6000))
		s:expect("6001\n")
	`)
}
