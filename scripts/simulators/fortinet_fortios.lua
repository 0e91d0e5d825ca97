local import = ...
local act, editor = import "lib/actions", import "lib/editor"

local BRANCHES = " system firewall router log user vpn antivirus webfilter "

local function descend(cli, header)
  local path = { unpack(cli.path or {}) }
  path[#path + 1] = header
  cli.path = path
  editor.change(cli, function(store) store:open(path) end)
  return ""
end

local function grammar(cli, line)
  local verb, rest = line:match("^(%S+) +(.+)$")
  local path = cli.path
  if verb == "config" and (path or BRANCHES:find(" " .. rest:match("%S+") .. " ", 1, true)) then return descend(cli, line) end
  if not path then return nil end
  if verb == "edit" then return descend(cli, 'edit "' .. rest:gsub('"', "") .. '"') end
  if verb == "set" then return editor.change(cli, function(store) store:set(path, line) end) or "" end
  if verb == "unset" then return editor.change(cli, function(store) store:unset(path, "set " .. rest) end) or "" end
end

---Returns the action that applies what was typed, and closes blocks up to one that verb opened.
local function closing(verb)
  return function(cli)
    editor.commit(cli)
    local path = { unpack(cli.path) }
    while #path > 0 and not table.remove(path):find("^" .. verb) do end
    cli.path = #path > 0 and path or nil
  end
end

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
    ["get system status"] = "Version: FortiGate-60F v7.2.5, simulated by teltool\nHostname: {host}",
    ["show"] = show,
    ["show full-configuration"] = show,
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
    edit "1"
        set gateway 192.0.2.254
    next
end
]],
  style = { indent = "    ", closer = function(header) return header:find("^edit") and "next" or "end" end },
  configure = {
    commands = { ["next"] = closing "edit", ["end"] = closing "config", ["abort"] = act.discard },
    modeless = true,
    commits = true,
    grammar = grammar,
    hostname = '\n +set hostname "?([^\n"]+)',
  },
}
