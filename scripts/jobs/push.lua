-- teltool push: applies the lines that were rendered for this device.
local job = arg.params

if job.dry_run then
  print(table.concat(job.lines, "\n"))
  return
end

local d = device.open(target)
d:configure(job.lines, { yes = job.yes })
if job.save then
  local saved, failure = pcall(d.save, d)
  if not saved then
    error({ kind = failure.kind, message = "every line was applied, but not saved: " .. failure.message })
  end
end
d:close()
return { changed = true }
