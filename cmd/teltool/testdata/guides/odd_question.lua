-- A switch that asks a question of its own before the login.
local switch = device.simulator("cisco_ios", { hostname = "sw6" })
return function(s)
  s:send("Authorised use only.\r\nDo you agree? [yes/no]: ")
  if s:readline() == "yes" then switch(s) end
end
