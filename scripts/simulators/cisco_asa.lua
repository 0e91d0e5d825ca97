local act = (...) "lib/actions"

---@type Model
return {
  extends = "cisco_ios",
  hostname = "ciscoasa",
  login = { welcome = "User {user} logged in to {host}\nLast login: 09:12:45 UTC from 192.0.2.7\nFailed logins since the last login: 0.\n" },
  enable = { refusal = "Access denied.", attempts = 3 },
  prompts = { user = "\r{host}> ", privileged = "\r{host}# ", config = "\r{host}(config{mode})# " },
  pager = { text = "<--- More --->", erase = "\r              \r" },
  invalid = "ERROR: % Invalid input detected at '^' marker.",
  log = "%%ASA-4-411001: Line protocol on Interface Ethernet0/%d, changed state to up",
  commands = {
    ["enable"] = act.enable,
    ["exit"] = act.logout,
    ["logout"] = act.logout,
    ["show version"] = "Cisco Adaptive Security Appliance Software Version 9.8(4), simulated by teltool\n{host} up 23 days 0 hours\nHardware:   ASA5516, 8192 MB RAM\nSerial Number: {serial}",
  },
  privileged = {
    ["terminal pager *"] = act.page_length,
    ["more system:running-config"] = act.show_config(),
    ["show running-config"] = act.show_config(),
    ["configure terminal"] = act.configure(),
    ["write memory"] = act.save "Building configuration...\nCryptochecksum: 5f1e7c3a 0b9d2e44\n\n[OK]",
  },
  heading = ": Saved\n: Written by admin at {changed}\n!\n",
  config = [[
ASA Version 9.8(4)
!
hostname {host}
enable password 8Ry2YjIyt7RRXU24 encrypted
!
interface GigabitEthernet0/0
 nameif outside
 security-level 0
 ip address 192.0.2.1 255.255.255.0
!
]],
  ending = "Cryptochecksum:5f1e7c3a0b9d2e44\n: end\n",
  configure = { banner = false },
}
