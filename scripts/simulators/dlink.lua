local import = ...
local act, editor = import "lib/actions", import "lib/editor"

local function key(name, meaning) return "\27[7m" .. name .. "\27[0m " .. meaning end

---@type Model
return {
  hostname = "DGS-3426",
  login = { greeting = "\nDGS-3426 Gigabit Ethernet Switch\nCopyright(C) D-Link Corporation.\n", username = "UserName:", password = "PassWord:", refusal = "Fail!\n" },
  enable = { password = "PassWord:", refusal = "Fail!" },
  prompts = { user = "\n{host}:user#", privileged = "\n{host}:admin#" },
  pager = {
    text = table.concat({ key("CTRL+C", ""), key("ESC", ""), key("q", "Quit"), key("SPACE", ""), key("n", "Next Page"), key("ENTER", "Next Entry"), key("a", "All") }, " "),
    erase = "\r\27[K",
    all = "a",
  },
  invalid = "Available commands:\n..                  config              create              show",
  log = "Mar  1 00:12:34 {host} %%PORT-6-LINKUP: Port %d link up",
  commands = {
    ["logout"] = act.logout,
    ["enable admin"] = act.enable,
    ["show switch"] = "Command: show switch\n\nDevice Type       : DGS-3426 Gigabit Ethernet Switch, simulated by teltool\n"
      .. "Firmware Version  : Build 2.70.B56\nSerial Number     : {serial}\nSystem Name       : {host}",
  },
  privileged = {
    ["show config current"] = act.show_config "Command: show config current_config\n\n",
    ["save"] = act.save "Command: save\n\nSaving all configurations to NV-RAM.......... Done.",
  },
  config = [[
#-------------------------------------------------------------------
#                       DGS-3426 Configuration
#-------------------------------------------------------------------

config snmp system_name {host}
create snmp community s3cr3t-ro view CommunityView read_only
create vlan users tag 10
config vlan users add untagged 1-24
enable telnet 23
]],
  ending = "\n#-------------------------------------------------------------------\n#             End of configuration file for DGS-3426\n#-------------------------------------------------------------------\n",
  style = { indent = " " },
  configure = {
    modeless = true,
    grammar = editor.flat({ "config", "create", "enable", "disable" }, { delete = "create" }),
    acknowledgement = "Command: %s\n\nSuccess.",
    hostname = "\nconfig command_prompt ([^\n]+)",
  },
}
