local act = (...) "lib/actions"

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
    ["display version"] = "Huawei Versatile Routing Platform Software\nVRP (R) software, Version 8.180, simulated by teltool",
    ["display current-configuration"] = act.show_config(),
    ["system-view"] = act.configure "Enter system view, return user view with return command.",
    ["save"] = act.after(
      { { "Warning: The current configuration will be written to the device.\nAre you sure to continue?[Y/N]:" } },
      act.save "Info: Save the configuration successfully."),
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
    commands = { ["return"] = act.leave, ["quit"] = act.up, ["commit"] = act.commit() },
    commits = true,
    uncommitted = "Warning: Uncommitted configurations found. Commit them before exiting? [Y(yes)/N(no)/C(cancel)]:",
  },
}
