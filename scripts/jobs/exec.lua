-- teltool exec: runs commands, and prints or stores their output.
local job = arg.params
local kept = {}

local d = device.open(target)

local function emit(text)
  if text == "" then
    return
  end
  if job.mask then
    text = job.mask(text)
  end
  if job.redact then
    text = d:redact(text)
  end
  if job.path == "" then
    print(text)
  else
    table.insert(kept, text)
    table.insert(kept, "\n")
  end
end

for _, command in ipairs(job.commands) do
  if job.echo then
    emit(target.name .. "# " .. command)
  end
  emit(d:run(command, { answers = job.answers }))
end
d:close()

if job.path ~= "" then
  fs.write(job.path, table.concat(kept))
end
