local line = "Gi0/1 is up, Gi0/2 is down"

test("match returns the captures, or the whole match", function()
  check.equal({ re.match(line, [[(\S+) is (down)]]) }, { "Gi0/2", "down" })
  check.equal({ re.match("b", "(a)?(b)") }, { "", "b" })
  check.equal(re.match(line, [[\d/\d]]), "0/1")
  check.equal(re.match(line, "absent"), nil)
  check.equal(re.match(("a"):rep(1e5) .. "b", "ab"), "ab")
  check.equal(re.match("caf\233!", "f.!"), "f\233!")
end)

test("a compiled pattern serves on either side", function()
  local port = re [[Gi(\S+)]]
  check.equal({ port:match(line), re.match(line, port), re.match(port, line) }, { "0/1", "0/1", "0/1" })
end)

test("find names the groups", function()
  check.equal(re.find("a up b", "(?P<state>up)|(?P<state>down)"),
    { "up", "", before = "a ", text = "up", after = " b", groups = { state = "up" } })
  check.equal(re.find("a", "b"), nil)
end)

test("gmatch", function()
  local states = {}
  for port, state in re.gmatch(line, [[(\S+) is (\w+)]]) do states[port] = state end
  check.equal(states, { ["Gi0/1"] = "up", ["Gi0/2"] = "down" })
end)

test("gsub replaces as string.gsub does", function()
  check.equal({ re.gsub("a1 b2", [[(\w)(\d)]], "%2%1$1") }, { "1a$1 2b$1", 2 })
  check.equal({ re.gsub("a b", [[\w]], string.upper, 1) }, { "A b", 1 })
  check.equal({ re.gsub("a b", [[\w]], { b = "x" }) }, { "a x", 2 })
  check.equal({ re.gsub("aaa", "^a", "") }, { "aa", 1 })
end)

test("split and quote", function()
  check.equal(re.split("a, b,,c", ", *"), { "a", "b", "", "c" })
  check.equal(re.split("a b c", " ", 2), { "a", "b c" })
  check.equal(re.match("10x0 10.0", re.quote("10.0")), "10.0")
end)

test("mistakes are named", function()
  check.fails(function() re.match("x", "(") end, "re.match: bad regular expression `(`: missing closing )")
  check.fails(function() re.mtach("x", "x") end, 'did you mean "match"?')
  check.fails(function() re.match(nil, "x") end, "bad argument #1 to 're.match' (string expected, got nil)")
  check.fails(function() re.split("x", "x", 0) end, "at least 1 piece")
end)
