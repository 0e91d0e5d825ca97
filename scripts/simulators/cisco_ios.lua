local act = (...) "lib/actions"
local save = act.save "Building configuration...\n[OK]"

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
    ["show version"] = "Cisco IOS Software, Version 15.2(4)E, simulated by teltool\n\n{host} uptime is 3 weeks, 2 days\n",
    ["show ip interface brief"] = [[
Interface              IP-Address      OK? Method Status                Protocol
GigabitEthernet0/1     192.0.2.1       YES NVRAM  up                    up
GigabitEthernet0/2     unassigned      YES NVRAM  administratively down down]],
  },
  privileged = {
    ["disable"] = act.disable,
    ["show running-config"] = act.show_config "Building configuration...\n\nCurrent configuration : {bytes} bytes\n",
    ["configure terminal"] = act.configure "Enter configuration commands, one per line.  End with CNTL/Z.",
    ["write"] = save,
    ["write memory"] = save,
    ["copy running-config startup-config"] = act.after({ { "Destination filename [startup-config]? ", default = true } }, save),
    ["clear counters"] = act.after({ { 'Clear "show interface" counters on all interfaces [confirm]', key = true, default = true } }, ""),
    ["reload"] = act.after({ { "Proceed with reload? [confirm]", key = true, default = true } }, act.logout),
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
  style = { indent = " ", separator = "!" },
  configure = {
    commands = { ["end"] = act.leave, ["exit"] = act.up },
    blocks = { interface = "-if", router = "-router", line = "-line", vlan = "-vlan", ["route-map"] = "-route-map", ["ip access-list"] = "-acl" },
    negate = "no",
    hostname = '\nhostname "?([^\n"]+)',
    banner = { invitation = "Enter TEXT message.  End with the character '%s'.\n" },
  },
}
