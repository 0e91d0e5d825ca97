-- teltool apply: makes the configuration hold the lines that were rendered for this device.
local job = arg.params

job.options.check, job.options.exact = job.check, {}
for i, expression in ipairs(job.exact) do
  job.options.exact[i] = re(expression)
end

local d = device.open(target)
local result = d:apply(job.lines, job.options)
d:close()

if job.check and #result.commands > 0 then
  print(table.concat(result.commands, "\n"))
elseif job.diff ~= "" and result.before ~= result.after then
  d:print_diff(result.before, result.after, job.diff)
end
return { changed = result.changed, diff = result.changed and result.after and { before = result.before, after = result.after } or nil }
