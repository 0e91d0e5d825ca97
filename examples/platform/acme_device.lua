-- Plays the power strip that acme.lua describes.
local settings = { "pin 4711", "outlet 1 on", "outlet 2 off" }

return function(s)
  s:send("Operator: ")
  local user = s:readline()
  s:send("Password: ")
  if s:readline({ echo = false }) ~= "acme" or user ~= "admin" then
    return s:sendline("Access denied")
  end

  local mode = ""
  while true do
    s:send("[strip-1" .. mode .. "] => ")
    local line = s:readline()
    local outlet = tonumber(line:match("^outlet ([12]) o[nf]+$"))
    if line == "bye" then
      return
    elseif line == "setup" or line == "done" then
      mode = line == "setup" and " setup" or ""
    elseif line == "store" then
      s:sendline("stored")
    elseif line == "dump" then
      s:sendline("# dumped at " .. os.date())
      for _, setting in ipairs(settings) do
        s:sendline(setting)
      end
      s:sendline("# end of dump")
    elseif outlet and mode ~= "" then
      settings[outlet + 1] = line
    elseif line ~= "" then
      s:sendline("E12 no such command")
    end
  end
end
