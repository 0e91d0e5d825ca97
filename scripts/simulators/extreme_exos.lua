local import = ...
local act, editor = import "lib/actions", import "lib/editor"

local save = act.after(
  { { "Do you want to save configuration to primary.cfg and overwrite it? (y/N) " } },
  act.save "Saving configuration on master ... done!\nConfiguration saved to primary.cfg successfully.")

local function logout(cli)
  if cli.device.unsaved then cli.device.unsaved = cli:ask("Do you wish to save your configuration changes to primary.cfg? (y/N) ") ~= "y" end
  cli.done = true
end

---@type Model
return {
  hostname = "X440",
  login = { greeting = "\ntelnet session telnet0 on /dev/ptyb0\n\n", username = "login: ", password = "password: ", refusal = "\nLogin incorrect\n", welcome = "\nExtremeXOS\n\n" },
  prompts = { privileged = function(cli) return (cli.device.unsaved and "* " or "") .. "{host}.{count} # " end },
  pager = { text = "\27[7mPress <SPACE> to continue or <Q> to quit:\27[m", erase = "\27[60;D\27[K" },
  invalid = "%% Invalid input detected at '^' marker.",
  caret = true,
  log = "Mar  1 00:12:34 {host} %%VLAN-6-PORTUP: Port %d link up",
  commands = {
    ["exit"] = logout,
    ["disable clipaging"] = act.page_length,
    ["disable clipaging session"] = act.page_length,
    ["show version"] = "Switch  : 800745-00-01 {serial} Rev 01\nImage   : ExtremeXOS version 30.7.1.1, simulated by teltool",
    ["show switch"] = "SysName:          {host}\nSystem Type:      X460G2-24t-10G4\nSystem UpTime:    23 days 0 hours",
    ["show configuration"] = act.show_config(),
    ["save"] = save,
    ["save configuration *"] = save,
  },
  heading = "#\n# Configuration generated {now}\n#\n",
  config = [[
configure snmp sysName "{host}"
configure account admin encrypted "$5$Qx1$Zb7kTe"
create vlan "users"
configure vlan users tag 10
]],
  style = { indent = " " },
  configure = {
    modeless = true,
    grammar = editor.flat({ "configure", "create", "enable", "disable" }, { delete = "create", unconfigure = "configure" }),
    hostname = '\nconfigure snmp sysName "?([^\n"]+)',
  },
}
