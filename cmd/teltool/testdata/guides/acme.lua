-- A made-up switch that no built-in platform describes.
local settings = { "set name acme1", "set vlan 10 office", "set vlan 20 phones", "set door-code 4711", "set ntp 192.0.2.123" }
local PAGE = 4

local function show_config(s)
  s:sendline("# Acme OS settings")
  s:sendline("# printed at " .. os.date("%Y-%m-%d %H:%M:%S"))
  for i, setting in ipairs(settings) do
    s:sendline(setting)
    if i % PAGE == 0 then
      s:send("<press SPACE for more>")
      s:expect(" ")
      s:send("\r\27[K")
    end
  end
  s:sendline("# end of settings")
end

return function(s)
  s:send("Acme OS 4.2\r\nlogin: ")
  s:readline()
  s:send("Password: ")
  if s:readline { echo = false } ~= os.getenv("TELTOOL_PASSWORD") then return end
  local mode = ""
  while true do
    s:send("acme1" .. mode .. "# ")
    local line = s:readline()
    if line == "exit" then
      return
    elseif line == "show config" then
      show_config(s)
    elseif line == "edit" or line == "done" then
      mode = line == "edit" and "(edit)" or ""
    elseif line == "store" then
      s:sendline("Settings stored.")
    elseif mode ~= "" and line:match("^set vlan %d+ %w+$") then
      table.insert(settings, line)
    elseif line:match("%S") then
      s:sendline("E12 not understood")
    end
  end
end
