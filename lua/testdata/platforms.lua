-- Backs up and changes the simulator of the platform that is its argument.
local platform = ...

local blocks = { "interface GigabitEthernet0/9", " description spare-9" }
local changes = {
  juniper_junos = { 'set interfaces ge-0/0/9 description "spare-9"' },
  fortinet_fortios = { "config system interface", "edit port9", "set alias spare-9", "next", "end" },
  extreme_exos = { "create vlan spare-9" },
  dlink = { "create vlan spare-9 tag 9" },
  mikrotik_routeros = { "/interface vlan", "add name=spare-9 vlan-id=9" },
  linux = { "echo '192.0.2.9 spare-9' >> /etc/hosts" },
}
local change = changes[platform] or blocks
local discards = { cisco_xr = true, huawei_vrp = true, juniper_junos = true, fortinet_fortios = true }

local function simulate(options)
  options.username, options.password, options.enable = "oper", "pw-Jn52x", "en-Tc94h"
  local server = telnet.serve(device.simulator(platform, options))
  return { host = server.host, port = server.port, platform = platform, username = "oper", password = "pw-Jn52x", enable = "en-Tc94h" }
end

test("a backup, a change and a save", function()
  local d = device.open(simulate { hostname = "lab-7" })
  local before = d:config()
  check.contains(before, "lab-7")
  check.not_contains(before, "spare-9")
  check.equal(d:comparable(d:config()), d:comparable(before))
  check.not_matches(d:redact(before), "s3cr3t|Qx1|mERr|0822455D|Fj2kQ|8Ry2|5f4dcc3b")
  check.equal(d:configure(change), {})
  d:save()
  check.contains(d:config(), "spare-9")
  d:close()
end)

test("a refused line stops a change", function()
  local d = device.open(simulate {})
  local lines = { unpack(change, 1, platform == "fortinet_fortios" and 3 or #change) }
  lines[#lines + 1] = "frobnicate now"
  lines[#lines + 1] = change[#change]:gsub("spare%-9", "never")
  check.fails(function() d:configure(lines) end, "command")
  local after = d:config()
  check.not_contains(after, "never")
  check.equal(after:find("spare-9", 1, true) == nil, discards[platform] or false)
end)

test("it is detected, with nothing changed", function()
  local target = simulate { on_line = function(line, mode) assert(mode == "exec", line) end }
  check.equal(device.open(target, { platform = "auto" }).platform, platform)
end)

test("a long configuration comes whole through a pager and split packets", function()
  local d = device.open(simulate {})
  local lines = {}
  for i = 1, 30 do
    for _, line in ipairs(change) do lines[#lines + 1] = line:gsub("9", 100 + i) end
  end
  d:configure(lines)
  local config = d:config()
  if platform == "linux" then return check.contains(config, "spare-130") end
  check.equal(d:comparable(device.open(simulate { config = config, pager = true, split = true }):config()), d:comparable(config))
end)

test("a wrong password", function()
  check.fails(function() device.open(simulate {}, { password = "pw-stale" }) end, "auth")
end)
