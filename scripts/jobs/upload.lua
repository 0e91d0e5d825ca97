-- teltool upload: copies one file to the device.
local job = arg.params

local d = device.open(target)
d:upload(job.from, job.to, { protocol = job.protocol, progress = job.progress })
d:close()
return { changed = true }
