-- teltool backup: stores the configuration, unless only restless lines differ.
local job = arg.params

local d = device.open(target)
local config = d:config()
d:close()
if job.redact then
  config = d:redact(config)
end

local stored = fs.exists(job.path) and fs.read(job.path) or ""
if d:same(stored, config) then
  return
end
fs.write(job.path, config)

if job.diff then
  if job.redact then
    stored = d:redact(stored) -- an earlier run may have stored the secrets
  end
  io.write(job.diff(d:comparable(stored), d:comparable(config)))
end
return { changed = true }
