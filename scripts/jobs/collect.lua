-- teltool collect: returns the table that arg[1] names.
local d = device.open(target)
local rows, columns = d:collect(arg[1])
d:close()
return { rows = rows, columns = columns }
