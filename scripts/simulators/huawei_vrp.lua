local import = ...
local act, editor, recovery = import "lib/actions", import "lib/editor", import "lib/recovery"

local function config_prompt(cli)
  local block = cli.path[1] and "-" .. cli.path[1]:gsub("^interface ", ""):gsub(" ", "") or ""
  return (#cli.pending > 0 and "[*{host}" or "[~{host}") .. block .. "]"
end

-- Version 8, which commits.
---@type Model
return {
  extends = "hp_comware",
  hostname = "HUAWEI",
  login = { refusal = "Error: Local authentication is rejected.\n\n", welcome = "\nInfo: The max number of VTY users is 21.\n" },
  prompts = { privileged = "<{host}>", config = config_prompt },
  pager = { erase = "\27[42D" .. (" "):rep(42) .. "\27[42D" },
  invalid = "Error: Unrecognized command found at '^' position.",
  log = "Mar  1 2026 00:12:34 {host} %%%%01IFNET/4/LINK_STATE(l)[%d]:The line protocol has entered the UP state.",
  commands = {
    ["quit"] = act.logout,
    ["super"] = "Now user privilege is 3 level.",
    ["screen-length *"] = function(cli, rest) return act.page_length(cli, rest) or "Info: The configuration takes effect on the current user terminal interface only." end,
    ["display version"] = "Huawei Versatile Routing Platform Software\nVRP (R) software, Version 8.180, simulated by teltool\nHUAWEI CE6865-48S8CQ-EI uptime is 23 days, 0 hour",
    ["display current-configuration"] = act.show_config(),
    ["system-view"] = act.configure "Enter system view, return user view with return command.",
    ["save"] = act.after(
      { { "Warning: The current configuration will be written to the device.\nAre you sure to continue?[Y/N]:" } },
      act.save "Info: Save the configuration successfully."),
    ["display saved-configuration"] = act.show_saved(),
    ["compare configuration"] = recovery.show_unsaved "Info: The current configuration is the same as the next startup configuration file.",
    ["rollback configuration last *"] = act.after(
      { { "Warning: This operation will revert configuration changes to the previous status. Continue? [Y/N]:" } },
      recovery.undo_commits("Info: Succeeded in rolling back the configuration.", "Error: There are not so many commits.")),
    ["reboot"] = recovery.offer_save(
      { "Warning: The configuration has been modified, and it will be saved to the next startup saved-configuration file. Continue? [Y/N]:" },
      act.after({ { "System will reboot! Continue? [Y/N]:" } }, recovery.restart)),
    ["schedule reboot delay *"] = recovery.timed(recovery.offer_save(
      { "Warning: All the configuration will be saved to the next startup configuration. Continue? [Y/N]:" },
      act.after({ { "Info: The system will reboot after the delay. Confirm? [Y/N]:" } }, recovery.restart_later))),
    ["undo schedule reboot"] = recovery.cancel_restart("", ""),
    ["display schedule reboot"] = recovery.show_restart("Info: System will reboot in %d minutes.", "Info: No reboot is scheduled."),
  },
  heading = "[V200R009C00SPC500]\n!Last configuration was updated at {changed}\n",
  config = [[
#
sysname {host}
#
aaa
 local-user operator password irreversible-cipher $1c$Qx1Zb7kTe$
#
interface GigabitEthernet0/0/1
 description to the core
#
]],
  configure = {
    commands = {
      ["return"] = act.leave,
      ["quit"] = act.up,
      ["commit"] = act.commit(),
      ["commit trial *"] = recovery.trial_commit(60, 65535, "Info: The system enters the trial configuration mode."),
      ["abort trial"] = act.after(
        { { "Warning: The trial configuration will be rolled back. Continue? [Y/N]:" } },
        recovery.end_timer(true, "Info: The trial configuration has been rolled back.", "Error: There is no trial configuration.")),
      ["display configuration candidate"] = editor.pending_lines,
    },
    blocks = { interface = "", vlan = "", acl = "", aaa = "", bgp = "", ospf = "", ["user-interface"] = "", ["ip vpn-instance"] = "" },
    history = true,
    commits = true,
    uncommitted = "Warning: Uncommitted configurations found. Commit them before exiting? [Y(yes)/N(no)/C(cancel)]:",
  },
}
