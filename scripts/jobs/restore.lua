-- teltool restore: makes the configuration equal to this device's backup.
local job = arg.params

if job.shown and job.shown.failure then
  error(job.shown.failure) -- so that a refused password is not sent again
end

local d = device.open(target)
job.fits(d.platform)
if job.shown and table.concat(d:restore(job.backup, { check = true, rollback = job.options.rollback }).commands, "\n") ~= job.shown.commands then
  error({ kind = "command", message = "the configuration has changed since its commands were shown; nothing was sent" })
end
job.options.check = job.check
local result = d:restore(job.backup, job.options)
d:close()

if job.check and #result.commands > 0 then
  print(table.concat(result.commands, "\n"))
elseif job.diff ~= "" and result.before ~= result.after then
  d:print_diff(result.before, result.after, job.diff)
end
return { changed = result.changed, diff = result.changed and result.after and { before = result.before, after = result.after } or nil }
