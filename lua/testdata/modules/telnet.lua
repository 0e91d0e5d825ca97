---Returns a session with a server of its own.
local function meet(handler, options, serving)
  local server = telnet.serve(handler, serving)
  return telnet.open(server.host, server.port, options), server
end

---Returns a handler that says each text when it gets a key, and then stays.
local function saying(...)
  local texts = { ... }
  return function(s)
    for _, text in ipairs(texts) do
      s:send(text)
      s:expect(re "(?s).")
    end
  end
end

test("the match that starts first wins, then the first listed", function()
  local s = meet(saying "one \27[1mtwo\0\r\nthree r1#")
  check.equal(s:expect({ "two", "one", "on" }).index, 2)
  local m = s:expect(re [[(?P<name>\w+)([>#])$]])
  check.equal({ m.before, m.text, m[1], m[2], m.groups }, { " two\nthree ", "r1#", "r1", "#", { name = "r1" } })
end)

test("a case goes on, and a standing case can be removed", function()
  local s, pings = meet(saying("a--More--", "b<ping>", "c#", "<ping>#")), 0
  local remove = s:on("<ping>", function() pings = pings + 1; s:send("k") end)
  check.equal(s:expect({ { "--More--", function() s:send(" "); return telnet.CONTINUE end }, "#" }).before, "abc")
  remove()
  s:send("k")
  check.equal({ s:expect("#").before, pings }, { "<ping>", 1 })
end)

test("the end and the timeout are cases, or else failures", function()
  local s = meet(function(s) s:send("sw1>"); s:readline(); s:send("bye") end)
  s:expect("sw")
  check.equal(s:expect({ "#", telnet.TIMEOUT }, { timeout = 0.01 }).index, 2)
  check.matches(check.fails(function() s:expect("#", { timeout = 0.01 }) end, "timeout").message, [[^t.lua:\d+: 127.0.0.1:\d+: .*"#".*"1>"$]])
  s:sendline()
  check.fails(function() s:expect("#") end, "closed")
  check.matches(s:expect(telnet.EOF).before, "bye$")
end)

test("an error in a case's function is raised as it was", function()
  local s = meet(saying "x")
  check.equal(check.fails(function() s:expect({ "x", function() error({ kind = "mine" }) end }) end).kind, "mine")
end)

test("a handler edits, echoes and hides lines", function()
  local s = meet(function(s)
    s:send("? ")
    s:sendline(s:readline() .. "/" .. #s:readline { echo = false })
  end, { raw = true })
  s:expect("? ")
  s:sendline("no\21yé\127es")
  s:sendline("hush")
  check.equal(s:expect(telnet.EOF).before, "no\b \b\b \byé\b \bes\r\n\r\nyes/4\r\n")
end)

test("a wait is refused past max_output, with or without line ends", function()
  for _, piece in ipairs { "abcd", "abc\n" } do
    local s = meet(saying(piece:rep(1000)), { max_output = 1024 })
    check.contains(check.fails(function() s:expect(re "#$") end, "limit").message, "1024 bytes of output (max_output)")
  end
end)

test("a handler is refused a line that is too long", function()
  local s = meet(function(s)
    s:sendline(check.fails(function() s:readline { echo = false } end, "limit").message)
  end)
  s:send(("x"):rep(65537))
  s:expect("a line is over the limit of 65536 bytes")
end)

test("a handler learns of the terminal, and of changes to the environment", function()
  local s = meet(function(s)
    repeat
      local status = s:status()
      s:sendline(json.encode({ status.term:lower(), status.cols, status.rows, status.environ.USER, status.environ.SITE }))
    until s:readline { echo = false } == "quit"
  end, { term = "xterm", cols = 100, rows = 30, user = "kim", environ = { SITE = "a" } })
  check.equal(json.decode(s:readline()), { "xterm", 100, 30, "kim", "a" })
  s:environ("define", "SITE", "b")
  check.equal(s:environ("list"), { USER = "kim", SITE = "b" })
  s:sendline()
  s:expect([["kim","b"]])
end)

test("modes and toggles are negotiated", function()
  local s = meet(saying "ready")
  s:expect("ready")
  check.equal({ s:mode("line"), s:status().mode }, { true, "line" })
  check.equal({ s:mode("character"), s:status().mode }, { true, "character" })
  check.equal({ s:toggle("binary"), s:status().options.binary }, { true, { ours = true, theirs = true } })
  check.equal(s:toggle("binary", false), false)
end)

test("a character set is converted both ways", function()
  local s = meet(function(s) s:sendline(s:readline { echo = false } == "\187\250" and "\183\191" or "no") end, { encoding = "gbk" })
  check.fails(function() s:send("⛔") end, "encoding lacks")
  s:sendline("机")
  s:expect("房")
end)

test("handlers share variables, and can send to each other's clients", function()
  local first
  local a, server = meet(function(s)
    first = first or s
    s:send("in")
    first:sendline("heard " .. s:readline())
  end)
  a:expect("in")
  a:send("z")
  a:expect("z") -- The echo shows that its handler is reading.
  check.fails(function() first:expect("x") end, "another handler is waiting")
  telnet.open(server.host .. ":" .. server.port):sendline("hi")
  a:expect("heard hi")
  server:close()
  server:wait()
  check.fails(function() telnet.open(server.host, server.port) end, "connect")
end)

test("mistakes name the function and the nearest name", function()
  local s = meet(saying "x")
  for wanted, call in pairs({
    ['telnet.open: unknown option "timout"; did you mean "timeout"?'] = function() telnet.open("h", 23, { timout = 1 }) end,
    ['did you mean "tls.ca"?'] = function() telnet.open({ host = "h", tls = { cas = "x" } }) end,
    ["70000"] = function() telnet.open("h", 70000) end,
    ["--inventory"] = function() telnet.open(target) end,
    ['did you mean "cisco_ios"?'] = function() device.open("h", { platform = "cisco_iso" }) end,
    ['did you mean "sendline"?'] = function() s:sendLine("x") end,
    ["'session:sendline' (string expected, got nil)"] = function() s:sendline(os.getenv("UNSET")) end,
    ["case 2 is nil"] = function() s:expect({ "a", nil, "b" }) end,
    ["options go in a second table"] = function() s:expect({ "a", timeout = 1 }) end,
    ['session:toggle: unknown toggle "binry"; did you mean "binary"?'] = function() s:toggle("binry") end,
    ["not made by spawn"] = function() s:wait() end,
  }) do
    check.contains(tostring(check.fails(call)), wanted)
  end
end)
