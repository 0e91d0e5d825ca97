-- teltool reboot: restarts the device, and keeps its boot log even if it does not come back.
local job = arg.params

local d = device.open(target)
local rebooted, result = pcall(d.reboot, d, { wait = job.wait, save = job.save, command = job.command, answers = job.answers })
local boot_log = rebooted and result or result.log or ""
if rebooted or boot_log ~= "" then
  fs.write(job.path, boot_log .. "\n")
end
if not rebooted then
  error(result)
end
d:close()
return { changed = true }
