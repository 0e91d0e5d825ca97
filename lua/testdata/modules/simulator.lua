local folder = ...

local function open(platform, options, opening)
  local server = telnet.serve(device.simulator(platform, options))
  return device.open({ host = server.host, port = server.port, platform = platform, username = "u", password = "pw-x", enable = "en-x" }, opening)
end

test("answers come from a table or a folder", function()
  local d = open("generic", { commands = { ["show env"] = "100% {host}", ["ping *"] = function(host) return host .. " is up" end } })
  check.equal({ d:run("sh env"), d:run("ping gw") }, { "100% {host}", "gw is up" })
  fs.write(folder .. "/answers/show_version.txt", "\239\187\191mine\r\nsecond\r\n")
  d = open("cisco_ios", { commands = folder .. "/answers" })
  check.equal({ d:run("show version"), d:run("show version | include sec") }, { "mine\nsecond", "second" })
end)

test("a configuration is shown as it was given, and changes", function()
  local config = "hostname given\n!\ninterface Gi0/1\n description old\n shutdown\n!\nend\n"
  local d = open("cisco_ios", { config = config })
  check.equal({ d.prompt, d:config() }, { "given#", config })
  d:configure("int Gi0/1\ndesc why?\nno shutdown\nhostname new\nbanner motd ^C\nKeep out#\n^C")
  check.equal(d:config(), "hostname new\n!\ninterface Gi0/1\n description why?\n!\nbanner motd ^C\nKeep out#\n^C\nend\n")
end)

test("a banner with a terminator", function()
  local d = open("arista_eos", {})
  d:configure("banner motd\nKeep out\nEOF\nbanner motd\nWelcome\nEOF")
  check.matches(d:config(), "!\nbanner motd\nWelcome\nEOF\nend\n$")
end)

test("a seed gives the same faults", function()
  local function logged(seed)
    local d, outputs = open("cisco_ios", { log = 0.5, seed = seed }), {}
    for i = 1, 8 do outputs[i] = d:run("show version") end
    return table.concat(outputs)
  end
  check.contains(logged(5), "%LINK-3-UPDOWN")
  check.equal(logged(5), logged(5))
  check.not_equal(logged(5), logged(6))
end)

test("the line drops, stalls or is slow", function()
  check.fails(function() open("cisco_nxos", { drop = 1 }) end, "closed")
  check.fails(function() open("cisco_nxos", { stall = 1 }, { timeout = 0.2 }) end, "timeout")
  check.fails(function() open("cisco_nxos", { slow = 60 }, { timeout = 0.2 }) end, "timeout")
  check.fails(function() device.simulator("frr", { drop = 2 }) end, "a chance from 0 to 1")
end)

test("a platform's hooks run", function()
  fs.write(folder .. "/hooked.lua", [[return {
    extends = "cisco_ios",
    prepare = function(d) d:run("mode expert") end,
    config = { check = function(text) return text:find("no such line"), "a line is missing" end },
  }]])
  local prepared
  local d = open(folder .. "/hooked.lua", { commands = { ["mode expert"] = function() prepared = true end } })
  check.equal(prepared, true)
  check.contains(check.fails(function() d:config() end, "incomplete").message, "a line is missing")
  check.fails(function() open("juniper_junos", { config = "system {\n    host-name a;\n    services {\n    }\n" }):config() end, "incomplete")
end)
