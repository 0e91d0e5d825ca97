local import = ...
local act, editor = import "lib/actions", import "lib/editor"

local MENUS = { "/interface", "/ip", "/ipv6", "/queue", "/routing", "/snmp", "/system", "/tool", "/user" }
local keep = editor.flat(MENUS, {})

---A menu alone is entered, and then stands before the commands that follow.
local function grammar(cli, line)
  local absolute = line:find("^/")
  line = absolute and "/" .. line:sub(2):gsub("^[%a/-]+", function(menu) return menu:gsub("/", " ") end) or (cli.menu or "") .. " " .. line
  if line:find(" add ") or line:find(" set ") then return keep(cli, line) end
  for _, menu in ipairs(MENUS) do
    if line == "/" or absolute and line:find("^" .. menu .. "[%a -]*$") then
      cli.menu = line ~= "/" and line or nil
      return ""
    end
  end
end

---@type Model
return {
  hostname = "MikroTik",
  login = {
    greeting = "MikroTik v7.16 (stable)\n",
    username = "Login: ",
    suffix = "%+.*", -- the terminal's settings
    password = "Password: ",
    refusal = "Login failed, incorrect username or password\n\n",
  },
  prompts = { privileged = function(cli) return "[{user}@{host}] " .. (cli.menu or "") .. "> " end },
  pager = { text = "-- [Q quit|D dump|down]", erase = "\r\27[K", all = "D" },
  invalid = "bad command name {line} (line 1 column 1)",
  log = "Mar  1 00:12:34 {host} %%INTERFACE-6-INFO: ether%d link up",
  commands = {
    ["quit"] = function(cli) return act.logout(cli) or "interrupted" end,
    ["/export"] = act.show_config(),
    ["/export show-sensitive"] = act.show_config(),
    ["/system resource print"] = "  version: 7.16 (stable), simulated by teltool\n platform: MikroTik",
  },
  heading = "# {now} by RouterOS 7.16\n#\n",
  config = [[
/interface bridge add name=bridge1
/ip address add address=192.0.2.1/24 interface=bridge1
/ppp secret add name=operator password=s3cr3t-ppp
/system identity set name={host}
]],
  style = { indent = " " },
  configure = { modeless = true, grammar = grammar, hostname = '\n/system identity set name="?([^\n"]+)' },
}
