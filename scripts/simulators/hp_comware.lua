local import = ...
local act, recovery, state = import "lib/actions", import "lib/recovery", import "lib/state"

local restart_later = recovery.timed(act.after({ { "Reboot system after the delay. Confirm? [Y/N]:" } }, recovery.restart_later))
local cancel_restart = recovery.cancel_restart("", "")

---@type Model
return {
  hostname = "HPE",
  login = { greeting = "\nLogin authentication\n\n", username = "Username:", password = "Password:", refusal = "% Login failed!\n\n" },
  prompts = {
    privileged = "\0<{host}>",
    config = function(cli) return cli.path[1] and "[{host}-" .. cli.path[1]:gsub("^interface ", ""):gsub(" ", "") .. "]" or "[{host}]" end,
  },
  erase = "\24",
  pager = { text = "  ---- More ----", erase = "\27[16D" .. (" "):rep(16) .. "\27[16D" },
  invalid = " % Unrecognized command found at '^' position.",
  caret = true,
  log = "%%Mar  1 00:12:34:%03d 2026 {host} IFNET/3/PHY_UPDOWN: GigabitEthernet1/0/2 link status is up.",
  commands = {
    ["quit"] = act.logout,
    ["super"] = "User privilege level is 3.",
    ["screen-length disable"] = act.page_length,
    ["display version"] = "HPE Comware Software, Version 7.1.070, simulated by teltool\nHPE 5130 24G 4SFP+ EI Switch uptime is 3 weeks, 2 days",
    ["display current-configuration"] = act.show_config(),
    ["system-view"] = act.configure "System View: return to User View with Ctrl+Z.",
    ["save force"] = act.save "Validating file. Please wait...\nSaved the current configuration to mainboard device successfully.",
    ["display saved-configuration"] = act.show_saved(),
    ["display current-configuration diff"] = recovery.show_unsaved "",
    ["reboot"] = recovery.offer_save(
      { "Current configuration may be lost after the reboot, save current configuration? [Y/N]:" },
      act.after({ { "This command will reboot the device. Continue? [Y/N]:" } }, recovery.restart)),
    ["schedule reboot delay *"] = restart_later,
    ["scheduler reboot delay *"] = restart_later,
    ["undo schedule reboot"] = cancel_restart,
    ["undo scheduler reboot"] = cancel_restart,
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
  style = { indent = " ", separator = "#" },
  configure = {
    commands = {
      ["return"] = act.leave,
      ["quit"] = act.up,
      ["configuration commit delay *"] = recovery.timed(function(cli, seconds) state.arm(cli.device, seconds) end),
      ["configuration commit"] = recovery.end_timer(false, "", "Error: No commit delay timer is running."),
      ["configuration replace file *"] = recovery.replace("Succeeded in replacing current configuration.", "Error: The file does not exist."),
    },
    shows = "^dis%a* ",
    blocks = { interface = "", vlan = "", acl = "", bgp = "", ospf = "", line = "", ["user-interface"] = "", ["ip vpn-instance"] = "", ["local-user"] = "" },
    nested = { bgp = { "^address%-family ", "^ipv[46]%-family " }, ospf = { "^area " } },
    lists = { ["vlan batch"] = true, ["port trunk allow-pass vlan"] = true, ["port trunk permit vlan"] = true },
    physical = { "^interface %a*Ethernet[%d/]+$" },
    literal_names = true,
    banner = { opens = "^(header %a+ ?%a*) +(%p)(.*)$", invitation = "Please input banner content, and quit with the character '%s'.\n" },
    negate = "undo",
    hostname = "\n *sysname ([^\n]+)",
  },
}
