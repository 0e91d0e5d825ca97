-- teltool parse: returns the rows in the file arg[1].
local job = arg.params
local text, guess = unpack(job.read(arg[1]))
return { rows = textfsm.parse(text, job.options), warnings = guess ~= "" and guess or nil }
