-- A smoke test for Cisco IOS switches. Each test runs on each device.
--   teltool test examples/smoke --demo
local d = device.open(target)

test("the uplink is up", function()
  local uplink = target.vars.uplink or "GigabitEthernet0/1"
  check.matches(d:run("show ip interface brief"), re(re.quote(uplink) .. [[ .* up +up]]))
end)

test("it has a time server", function()
  check.contains(d:config(), "\nntp server ")
end)

test("it runs release 15 or later", function()
  check.between(re.match(d:run("show version"), [[Version (\d+)]]), 15, math.huge)
end)

d:close()
