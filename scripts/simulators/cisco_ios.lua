local import = ...
local act, recovery, state = import "lib/actions", import "lib/recovery", import "lib/state"
local save = act.save "Building configuration...\n[OK]"

local NO_TIMER = "%No Rollback Confirmed Change pending"
local NO_ARCHIVE = "%Turn config archive on before using Rollback Confirmed Change"
local UNSAVED = { "\nSystem configuration has been modified. Save? [yes/no]: " }
local PROCEED = { { "Proceed with reload? [confirm]", key = true, default = true } }
local enter = act.configure "Enter configuration commands, one per line.  End with CNTL/Z."

local function has_archive(cli)
  local store = cli.device.store
  return store:at { "archive" } and #store:matching(store:at { "archive" }, "path") > 0
end

local function enter_with_timer(cli, seconds)
  if not has_archive(cli) then return NO_ARCHIVE end
  if seconds < 60 or seconds > 120 * 60 then return cli:refusal("") end
  if cli.device.timer then return "%Rollback Confirmed Change is already pending" end
  state.arm(cli.device, seconds)
  cli.device.timer.name = cli.user
  return "Rollback Confirmed Change: Backing up current running config to flash:archive-1\n\n" .. enter(cli)
end

local function show_timer(cli)
  local timer = cli.device.timer
  return timer and ("Timer type: absolute\nTimer value: %d min\nUser: %s"):format(math.ceil((timer.due - state.now(cli.device)) / 60), timer.name) or NO_TIMER
end

local function reload_later(cli, seconds)
  cli.terminal:write(("Reload scheduled in %d minutes by %s on vty0\nReload reason: Reload Command\n"):format(seconds / 60, cli.user))
  return act.after(PROCEED, recovery.restart_later)(cli, seconds)
end

---@type Model
return {
  hostname = "Router",
  login = { greeting = "\nUser Access Verification\n\n", username = "Username: ", password = "Password: ", refusal = "% Login invalid\n\n" },
  enable = { password = "Password: ", refusal = "% Access denied\n" },
  prompts = { user = "{host}>", privileged = "{host}#", config = "{host}(config{mode})#" },
  quote = "\22",
  pager = { text = " --More-- ", erase = ("\b"):rep(9) .. (" "):rep(9) .. ("\b"):rep(9) },
  invalid = "% Invalid input detected at '^' marker.\n\n",
  caret = true,
  log = "*Mar  1 00:12:34.%03d: %%LINK-3-UPDOWN: Interface GigabitEthernet0/2, changed state to up",
  commands = {
    ["enable"] = act.enable,
    ["exit"] = act.logout,
    ["logout"] = act.logout,
    ["terminal length *"] = act.page_length,
    ["terminal width *"] = act.nothing,
    ["show clock"] = "{now}",
    ["show version"] = "Cisco IOS Software, Version 15.2(4)E, simulated by teltool\n\n{host} uptime is 3 weeks, 2 days\n"
      .. "cisco WS-C3560CX-8PC-S (APM86XXX) processor with 524288K bytes of memory.\nProcessor board ID {serial}\n",
    ["show ip interface brief"] = [[
Interface              IP-Address      OK? Method Status                Protocol
GigabitEthernet0/1     192.0.2.1       YES NVRAM  up                    up
GigabitEthernet0/2     unassigned      YES NVRAM  administratively down down]],
  },
  privileged = {
    ["disable"] = act.disable,
    ["show running-config"] = act.show_config "Building configuration...\n\nCurrent configuration : {bytes} bytes\n",
    ["configure terminal"] = enter,
    ["configure terminal revert timer *"] = recovery.timed(enter_with_timer),
    ["configure confirm"] = recovery.end_timer(false, "", NO_TIMER),
    ["configure revert now"] = recovery.end_timer(true, "Rollback Confirmed Change: rolling to:flash:archive-1\n\nRollback Done", NO_TIMER),
    ["configure replace *"] = recovery.replace("Total number of passes: 1\nRollback Done", "%Error opening the file (No such file or directory)"),
    ["show archive"] = function(cli) return has_archive(cli) and "The maximum archive configurations allowed is 10." or " Archive feature not enabled" end,
    ["show archive config rollback timer"] = show_timer,
    ["show archive config differences *"] = recovery.show_unsaved "!Contextual Config Diffs:\n!No changes were found",
    ["show startup-config"] = act.show_saved "Using {bytes} out of 262136 bytes\n",
    ["write"] = save,
    ["write memory"] = save,
    ["copy running-config startup-config"] = act.after({ { "Destination filename [startup-config]? ", default = true } }, save),
    ["clear counters"] = act.after({ { 'Clear "show interface" counters on all interfaces [confirm]', key = true, default = true } }, ""),
    ["reload"] = recovery.offer_save(UNSAVED, act.after(PROCEED, recovery.restart)),
    ["reload in *"] = recovery.timed(recovery.offer_save(UNSAVED, reload_later)),
    ["reload cancel"] = recovery.cancel_restart("\n***\n*** --- SHUTDOWN ABORTED ---\n***", "%No reload is scheduled."),
    ["show reload"] = recovery.show_restart("Reload scheduled in %d minutes by {user} on vty0", "No reload is scheduled."),
  },
  heading = "!\n! Last configuration change at {changed}\n!\n",
  config = [[
version 15.2
service timestamps log datetime msec
!
hostname {host}
!
enable secret 5 $1$mERr$hx5rVt7rPNoS4wqbXKX7m0
username operator privilege 1 password 7 0822455D0A16
!
interface GigabitEthernet0/1
 description to the core
 ip address 192.0.2.1 255.255.255.0
!
interface GigabitEthernet0/2
 shutdown
!
ip route 0.0.0.0 0.0.0.0 192.0.2.254
snmp-server community s3cr3t-ro RO
ntp server 192.0.2.123
!
line con 0
line vty 0 4
 transport input telnet
!
]],
  ending = "end\n",
  style = { indent = " ", separator = "!", closer = function(header) return header:find("^address%-family") and "exit-address-family" end },
  configure = {
    commands = { ["end"] = act.leave, ["exit"] = act.up, ["exit-address-family"] = act.up },
    blocks = {
      interface = "-if", router = "-router", line = "-line", vlan = "-vlan", archive = "-archive", ["route-map"] = "-route-map",
      ["ip access-list"] = "-acl", ["ipv4 access-list"] = "-acl", ["ipv6 access-list"] = "-acl", ["class-map"] = "-cmap", ["policy-map"] = "-pmap",
      ["vrf definition"] = "-vrf", ["vrf context"] = "-vrf", ["vrf instance"] = "-vrf", ["key chain"] = "-keychain", ["control-plane"] = "-cp",
      ["aaa group"] = "-sg", ["tacacs server"] = "-server-tacacs", ["radius server"] = "-radius-server",
    },
    nested = { router = { "^address%-family " }, vrf = { "^address%-family " }, key = { "^key %d+$" }, ["policy-map"] = { "^class " } },
    physical = { "^interface %a*Ethernet[%d/]+$", "^line con" },
    names_ports = true,
    removes_whole_lists = true,
    negate = "no",
    hostname = '\nhostname "?([^\n"]+)',
    banner = { delimiter = "^C", invitation = "Enter TEXT message.  End with the character '%s'.\n" },
  },
}
