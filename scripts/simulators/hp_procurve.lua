local import = ...
local act, recovery, state = import "lib/actions", import "lib/recovery", import "lib/state"

local UNSAVED = { "Do you want to save current configuration [y/n/^C]? ", key = true }
local CONTINUE = { { "System will be rebooted from primary image. Do you want to continue [y/n]? ", key = true } }

local function show_status(cli)
  local same = state.saved(cli.device) == cli.device.store:text()
  return same and "Running configuration is the same as the startup configuration." or "Running configuration has been changed and needs to be saved."
end

-- The real one addresses the cursor even to draw a prompt.
local function drawn(prompt) return "\27[24;1H\27[2K" .. prompt .. "\27[?25h" end

local function logout(cli)
  if cli:ask("Do you want to log out (y/n)? ", true) ~= "y" then return end
  if cli.device.unsaved and cli:ask("Do you want to save current configuration (y/n)? ", true) == "y" then state.save(cli.device) end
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
    ["show config"] = act.show_saved "\nStartup configuration:\n\n",
    ["show config status"] = show_status,
    ["reload"] = act.after(CONTINUE, recovery.offer_save(UNSAVED, recovery.restart)),
    ["reload after *"] = recovery.timed(act.after(CONTINUE, recovery.offer_save(UNSAVED, recovery.restart_later))),
    ["no reload"] = recovery.cancel_restart("", ""),
  },
  config = [[
; J9773A Configuration Editor; Created on release #YA.16.10.0009
hostname "{host}"
snmp-server community "s3cr3t-ro" operator
vlan 1
   name "DEFAULT_VLAN"
   untagged 1-28
   exit
]],
  ending = false,
  style = { indent = "   ", separator = false, closer = function() return "exit" end, closer_inside = true },
  configure = {
    banner = false,
    shows = "^show? ",
    lists = { tagged = true, untagged = true },
    physical = { "^interface %d+$" },
    adds_addresses = true,
    names_ports = false,
  },
}
