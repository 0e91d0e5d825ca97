test("a program has a terminal, a folder and an environment", function()
  local s = spawn { "sh", "-c", 'read a; echo "$a $TERM $SITE $(stty size) ${PWD##*/}"', cols = 90, rows = 9, environ = { SITE = "x" }, dir = "/usr" }
  s:sendline("$(text)")
  check.equal({ s:wait() }, { 0, "$(text)\n$(text) vt100 x 9 90 usr\n" })
end)

test("a signal shows in the status", function()
  local s = spawn { "cat" }
  s:signal("TERM")
  check.equal(s:wait(), 143)
end)

test("the driver can take a session over", function()
  local d = device.open(spawn { "sh", "-i", environ = { PS1 = "box$ " } }, { platform = "linux" })
  check.equal(d:run("echo $((6 * 7))"), "42")
end)

test("mistakes", function()
  check.fails(function() spawn { "/no/such/program" } end, "cannot start /no/such/program")
  check.fails(function() spawn { "sh", colls = 1 } end, 'did you mean "cols"?')
  check.fails(function() spawn { "cat" }:mode("line") end, "does not speak TELNET")
end)
