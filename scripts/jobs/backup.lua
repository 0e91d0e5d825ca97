-- teltool backup: stores the configuration, unless only volatile lines differ.
local job = arg.params

local stored = fs.exists(job.path) and fs.read(job.path) or ""
local d = device.open(target)
local config = d:config { stored = stored, redact = job.redact }
d:close()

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
