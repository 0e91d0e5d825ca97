-- A console server's port with a login of its own, and a switch behind it.
local switch = device.simulator("cisco_ios", { hostname = "core2", username = "alice", password = os.getenv("TELTOOL_PASSWORD") })
return function(s)
  s:send("cs1 login: ")
  local user = s:readline()
  s:send("Password: ")
  if s:readline { echo = false } ~= "port-password" or user ~= "port2" then return s:sendline("Login incorrect") end
  s:sendline("Connected to port 2")
  s:readline { echo = false } -- A console is silent until Enter is pressed.
  switch(s)
end
