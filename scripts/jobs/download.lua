-- teltool download: copies one file from the device, into a folder of its own.
local job = arg.params

local d = device.open(target)
d:download(job.from, job.to, { progress = job.progress })
d:close()
