local act = (...) "lib/actions"

-- The real one addresses the cursor even to draw a prompt.
local function drawn(prompt) return "\27[24;1H\27[2K" .. prompt .. "\27[?25h" end

local function logout(cli)
  if cli:ask("Do you want to log out (y/n)? ", true) ~= "y" then return end
  if cli.device.unsaved then cli.device.unsaved = cli:ask("Do you want to save current configuration (y/n)? ", true) ~= "y" end
  cli.done = true
end

---@type Model
return {
  extends = "cisco_ios",
  hostname = "HP-2530",
  login = { greeting = "HP J9773A 2530 Switch\nHewlett-Packard Development Company\n\n", pause = "Press any key to continue", refusal = "Invalid password\n" },
  enable = { refusal = "Unable to verify password" },
  prompts = { user = drawn "{host}> ", privileged = drawn "{host}# ", config = drawn "{host}(config{mode})# " },
  quote = false,
  pager = { text = "-- MORE --, next page: Space, next line: Enter, quit: Control-C", erase = "\r\27[2K" },
  invalid = "Invalid input: {line}",
  caret = false,
  commands = {
    ["enable"] = act.enable,
    ["logout"] = logout,
    ["show version"] = "Image stamp:    /ws/swbuildm, simulated by teltool\n                YA.16.10.0009",
  },
  privileged = {
    ["no page"] = act.page_length,
    ["terminal width *"] = act.nothing,
    ["show running-config"] = act.show_config "\nRunning configuration:\n\n",
    ["configure"] = act.configure(),
    ["configure terminal"] = act.configure(),
    ["write memory"] = act.save(),
  },
  config = [[
; J9773A Configuration Editor; Created on release #YA.16.10.0009
hostname "{host}"
snmp-server community "s3cr3t-ro" operator
vlan 1
   name "DEFAULT_VLAN"
   untagged 1-28
]],
  ending = false,
  style = { indent = "   ", separator = false },
  configure = { banner = false },
}
