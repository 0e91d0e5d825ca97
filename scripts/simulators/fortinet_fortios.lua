local import = ...
local act, fortios, recovery = import "lib/actions", import "lib/fortios", import "lib/recovery"

local CONTINUE = { { "This operation will reboot the system !\nDo you want to continue? (y/n)", key = true } }

local show_config = act.show_config()

---The real one encrypts its secrets anew for every reading.
local function show(cli)
  local salt = ("%08x"):format(cli.terminal:random() * 2 ^ 31)
  return (show_config(cli):gsub(" ENC SH2", "%0" .. salt))
end

---@type Model
return {
  hostname = "FortiGate",
  login = { username = "{host} login: ", password = "Password: ", refusal = "Login incorrect\n", welcome = "Welcome!\n\n" },
  prompts = { privileged = "\n{host} # ", config = function(cli) return "\n{host} (" .. cli.path[#cli.path]:match('([^ "]+)"?$') .. ") # " end },
  quote = "\22",
  pager = { text = "--More-- ", erase = "\r         \r" },
  invalid = "Unknown action 0",
  log = "Mar  1 00:12:34 {host} %%LINK-5-CHANGED: port%d is up",
  commands = {
    ["exit"] = act.logout,
    ["get system status"] = "Version: FortiGate-60F v7.2.5, simulated by teltool\nSerial-Number: {serial}\nHostname: {host}",
    ["get system performance status"] = "Uptime: 23 days,  0 hours,  0 minutes",
    ["show"] = show,
    ["show full-configuration"] = show,
    ["execute cfg save"] = fortios.save,
    ["execute cfg reload"] = act.after(CONTINUE, recovery.restart),
    ["execute reboot"] = act.after(CONTINUE, recovery.restart),
  },
  heading = "#config-version=FGT60F-7.2.5-FW-build1517:opmode=0:vdom=0:user=admin\n#conf_file_ver={count}{bytes}\n",
  config = [[
config system global
    set hostname "{host}"
    set timezone 26
end
config system admin
    edit "admin"
        set accprofile "super_admin"
        set password ENC SH2Qx1Zb7kTe
    next
end
config system interface
    edit "port1"
        set ip 192.0.2.1 255.255.255.0
        set allowaccess ping telnet
    next
    edit "port2"
        set status down
    next
end
config router static
    edit 1
        set gateway 192.0.2.254
    next
end
]],
  style = fortios.style,
  saves_itself = true,
  configure = {
    commands = fortios.commands,
    modeless = true,
    commits = true,
    grammar = fortios.grammar,
    hostname = '\n +set hostname "?([^\n"]+)',
  },
}
