-- teltool learn: writes a platform file, once a backup in a second session has proved it.
local job = arg.params

local d = device.open(target, { platform = "generic" })
local learnt = d:learn { command = job.command }
d:close()

fs.write(job.draft, learnt.file)
d = device.open(target, { platform = job.draft })
local config = d:config()
d:close()
if not d:same(config, learnt.config) then
  error { kind = "incomplete", message = "a backup by the new file differs from what was read while learning, so the file was not written" }
end

job.keep(learnt.file, tostring(select(2, config:gsub("\n", ""))))
return { changed = true, warnings = learnt.doubts }
