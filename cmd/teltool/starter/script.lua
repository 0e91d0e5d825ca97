-- Runs once for each device, which is in `target`.
--   teltool run script.lua --demo
--   teltool run script.lua -i inventory.csv --ask-pass
local d = device.open(target)
print(target.name .. " is a " .. d.platform)
print(d:run("show version"))
d:close()
