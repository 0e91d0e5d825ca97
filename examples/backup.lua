-- Saves each device's configuration under the current folder.
--   teltool run examples/backup.lua --demo
--   teltool run examples/backup.lua -i switches.csv --ask-pass
local d = device.open(target)
local config = d:config() -- the whole configuration, or an error
d:close()

-- A name may hold anything, such as a slash.
local name = target.name:gsub("[^%w._-]", function(c) return ("%%%02X"):format(c:byte()) end)
local path = "backups/" .. name .. ".cfg"
fs.write(path, config) -- never leaves half a file
print(("saved %s (%d bytes)"):format(path, #config))
