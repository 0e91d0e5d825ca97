local import = ...
local act, junos, recovery, statements = import "lib/actions", import "lib/junos", import "lib/recovery", import "lib/statements"

local function config_prompt(cli) return "\n{master:0}[" .. table.concat({ "edit", unpack(cli.path) }, " ") .. "]\n{user}@{host}# " end

---@type Model
return {
  hostname = "junos",
  login = { greeting = "\n{host} (ttyp0)\n\n", username = "login: ", password = "Password:", refusal = "Login incorrect\n", welcome = "\n--- JUNOS 21.4R3 built 2026-03-01\n" },
  prompts = { privileged = "\n{master:0}\n{user}@{host}> ", config = config_prompt },
  quote = "\22",
  pager = { text = "---(more)---", erase = "\r            \r" },
  invalid = "syntax error.",
  caret = true,
  log = "Mar  1 00:12:34 {host} mib2d[%d]: %%DAEMON-4-SNMP_TRAP_LINK_DOWN: ifName ge-0/0/1",
  commands = {
    ["exit"] = act.logout,
    ["quit"] = act.logout,
    ["set cli screen-length *"] = function(cli, rest) return act.page_length(cli, rest) or "Screen length set to " .. rest end,
    ["set cli screen-width *"] = function(_, rest) return "Screen width set to " .. rest end,
    ["set cli complete-on-space off"] = "Disabling complete-on-space",
    ["show version"] = "Hostname: {host}\nModel: ex4300-48t, simulated by teltool\nJunos: 21.4R3",
    ["show configuration"] = act.show_config(),
    ["show configuration | display set"] = junos.display_set,
    ["configure"] = junos.configure(),
    ["configure private"] = junos.configure "private",
    ["configure exclusive"] = junos.configure "exclusive",
    ["request system reboot"] = act.after({ { "Reboot the system ? [yes,no] (no) " } }, recovery.restart),
  },
  heading = "## Last commit: {changed} by admin\n",
  config = [[
version 21.4R3;
system {
    host-name {host};
    root-authentication {
        encrypted-password "$6$Qx1$Zb7kTe"; ## SECRET-DATA
    }
}
interfaces {
    ge-0/0/0 {
        description "to the core";
    }
}
]],
  style = statements.style,
  saves_itself = true,
  configure = { commands = junos.commands, commits = true, history = true, grammar = junos.grammar, hostname = "\n +host%-name ([^\n;]+)" },
}
