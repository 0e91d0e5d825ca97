local commands, folder = ...
local d = device.open(target)
for _ = 1, tonumber(commands) do
  d:run("show clock")
end
fs.write(("%s/%s.cfg"):format(folder, target.name), d:config { readings = 1 }) -- as the floor and the peers take
d:close()
