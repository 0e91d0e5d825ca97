-- teltool backup: stores the configuration, unless only volatile lines differ.
local job = arg.params

local stored = fs.exists(job.path) and fs.read(job.path) or ""
local d = device.open(target)
local config = d:config { command = job.command, stored = stored, redact = job.redact }
local warnings = {}

if job.note_unsaved then
  local checked, unsaved = pcall(d.unsaved, d, not job.redact and config or nil)
  if not checked then -- The backup is good all the same.
    table.insert(warnings, "cannot tell whether the configuration is saved: " .. tostring(unsaved))
  else
    job.note_unsaved(tostring(unsaved))
    if unsaved then table.insert(warnings, "the running configuration is not saved") end
  end
end
d:close()

if config == stored then
  return { warnings = warnings }
end
-- An earlier run may have stored the secrets.
local before = job.redact and d:redact(stored) or stored
if before == stored and d:same(stored, config) then
  -- FortiOS encrypts each secret anew in each reading.
  local new_lines = job.new_lines(stored, config)
  if d:redact(new_lines) ~= new_lines and job.keep_newest(stored, config) then
    table.insert(warnings, "its secrets read differently each time, so a change to only a password counts as no change; "
      .. "'teltool history --show latest' has the newest text")
  end
  return { warnings = warnings }
end

if #config * 2 < #before then
  local shrunk = ("the configuration shrank by more than half, from %d to %d bytes"):format(#before, #config)
  if job.strict then
    error { kind = "incomplete", message = shrunk .. "; a backup without --strict stores it" }
  end
  table.insert(warnings, shrunk)
end
job.replace(config, before ~= stored and before or "")

if job.diff then
  d:print_diff(before, config, job.file)
end
return { changed = true, warnings = warnings, diff = { before = before, after = config } }
