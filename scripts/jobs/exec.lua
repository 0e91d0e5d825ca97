-- teltool exec: runs commands, and prints, stores or parses their output.
local job = arg.params
local kept, rows = {}, {}

local d = device.open(target)

local function masked(text)
  text = job.mask and job.mask(text) or text
  return job.redact and d:redact(text) or text
end

local function emit(text)
  if text == "" then
    return
  end
  if job.path == "" then
    print(text)
  else
    table.insert(kept, text)
    table.insert(kept, "\n")
  end
end

local function add_parsed(command, output)
  -- A platform that was given as a file is found by its path, not by its name.
  local platform = target.platform and target.platform:find("%.lua$") and target.platform or d.platform
  for _, found in ipairs(textfsm.parse(output, { platform = platform, command = command })) do
    local row = found
    if #job.commands > 1 then
      row = { [found.command and "command_" or "command"] = masked(command) }
      for column, value in pairs(found) do
        row[column] = value
      end
    end
    table.insert(rows, row)
  end
end

for _, command in ipairs(job.commands) do
  if job.echo then
    emit(masked((job.nameless and "" or target.name) .. "# " .. command))
  end
  local output = masked(d:run(command, { answers = job.answers }))
  if job.keep then
    job.keep(masked(command), output)
  end
  if job.parse then
    add_parsed(command, output)
  elseif job.rows then
    table.insert(rows, { command = masked(command), output = output })
  else
    emit(output)
  end
end
d:close()

if job.path ~= "" then
  fs.write(job.path, table.concat(kept))
end
if job.parse or job.rows then
  return { rows = rows }
end
