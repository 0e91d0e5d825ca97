-- Each test runs on each device.
--   teltool test --demo
--   teltool test -i inventory.csv --ask-pass --junit report.xml
local d = device.open(target)

test("it reports a version", function()
  check.matches(d:run("show version"), re [[\d+\.\d+]])
end)

test("no default SNMP community is set", function()
  check.not_matches(d:config(), re [[community "?(public|private)\b]])
end)

d:close()
