-- teltool push: types the lines that were rendered for this device.
local job = arg.params

if job.dry_run then
  print(table.concat(job.lines, "\n"))
  return
end

local d = device.open(target)
d:configure(job.lines, job.options)
d:close()
return { changed = true }
