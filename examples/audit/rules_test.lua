-- An audit of Cisco IOS configurations. It runs on the devices, or on their backups:
--   teltool backup --demo
--   teltool test examples/audit --offline backups
local d = device.open(target)
local config = d:tree()
d:close()

test("has a time server", function()
  assert(config:has("ntp server"), "there is no ntp server")
end)

test("access ports have portfast", function()
  local ports = config:sections("interface", { has = "switchport mode access" })
  check.all_have(ports, "spanning-tree portfast", "access ports")
end)

test("no community can write", function()
  check.none(config:find(re [[^snmp-server community \S+ RW]]), "communities that can write")
end)

test("no line waits for ever", function()
  check.none_have(config:sections("line"), "exec-timeout 0 0", "lines")
end)
