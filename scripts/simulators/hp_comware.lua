local act = (...) "lib/actions"

---@type Model
return {
  hostname = "HPE",
  login = { greeting = "\nLogin authentication\n\n", username = "Username:", password = "Password:", refusal = "% Login failed!\n\n" },
  prompts = {
    privileged = "\0<{host}>",
    config = function(cli) return cli.path[1] and "[{host}-" .. cli.path[1]:gsub("^interface ", ""):gsub(" ", "") .. "]" or "[{host}]" end,
  },
  pager = { text = "  ---- More ----", erase = "\27[16D" .. (" "):rep(16) .. "\27[16D" },
  invalid = " % Unrecognized command found at '^' position.",
  caret = true,
  log = "%%Mar  1 00:12:34:%03d 2026 {host} IFNET/3/PHY_UPDOWN: GigabitEthernet1/0/2 link status is up.",
  commands = {
    ["quit"] = act.logout,
    ["super"] = "User privilege level is 3.",
    ["screen-length disable"] = act.page_length,
    ["display version"] = "HPE Comware Software, Version 7.1.070, simulated by teltool",
    ["display current-configuration"] = act.show_config(),
    ["system-view"] = act.configure "System View: return to User View with Ctrl+Z.",
    ["save force"] = act.save "Validating file. Please wait...\nSaved the current configuration to mainboard device successfully.",
  },
  config = [[
#
 sysname {host}
#
local-user operator class manage
 password hash $h$6$Qx1Zb7kTe
#
interface GigabitEthernet1/0/1
 description to the core
#
]],
  ending = "return\n",
  style = { indent = " ", separator = "#", indented_top = true },
  configure = {
    commands = { ["return"] = act.leave, ["quit"] = act.up },
    blocks = { interface = "", vlan = "", acl = "", ["user-interface"] = "" },
    negate = "undo",
    hostname = "\n *sysname ([^\n]+)",
  },
}
