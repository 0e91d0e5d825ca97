local import = ...
local act, recovery, routeros = import "lib/actions", import "lib/recovery", import "lib/routeros"

---It keeps the changes of Safe Mode, which any other way of leaving undoes.
local function quit(cli)
  if routeros.in_safe_mode(cli) then routeros.toggle_safe_mode(cli) end
  return act.logout(cli) or "interrupted"
end

local function prompt(cli) return "[{user}@{host}] " .. (cli.menu or "") .. (routeros.in_safe_mode(cli) and "<SAFE> " or "> ") end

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
  prompts = { privileged = prompt },
  hotkeys = { ["\24"] = routeros.toggle_safe_mode, ["\4"] = act.logout },
  pager = { text = "-- [Q quit|D dump|down]", erase = "\r\27[K", all = "D" },
  invalid = "bad command name {line} (line 1 column 1)",
  log = "Mar  1 00:12:34 {host} %%INTERFACE-6-INFO: ether%d link up",
  commands = {
    ["quit"] = quit,
    ["/quit"] = quit,
    ["/system reboot"] = act.after({ { "Reboot, yes? [y/N]: ", key = true } }, recovery.restart),
    ["/export"] = act.show_config(),
    ["/export show-sensitive"] = act.show_config(),
    ["/system resource print"] = "  version: 7.16 (stable), simulated by teltool\n platform: MikroTik\n   uptime: 3w2d\n board-name: hEX",
    ["/system routerboard print"] = "  routerboard: yes\n  serial-number: {serial}",
  },
  heading = "# {now} by RouterOS 7.16\n#\n",
  config = [[
/interface bridge
add name=bridge1
/ip address
add address=192.0.2.1/24 interface=bridge1
/ppp secret
add name=operator password=s3cr3t-ppp
/system identity
set name={host}
]],
  style = routeros.style,
  saves_itself = true,
  configure = { modeless = true, grammar = routeros.grammar, hostname = '\n/system identity%sset name="?([^\n"]+)' },
}
