local act = (...) "lib/actions"

---@type Model
return {
  extends = "cisco_ios",
  hostname = "ios",
  enable = false,
  prompts = { privileged = "RP/0/RSP0/CPU0:{host}#", config = "RP/0/RSP0/CPU0:{host}(config{mode})#" },
  log = "RP/0/RSP0/CPU0:Mar  1 00:12:34.%03d UTC: ifmgr[245]: %%PKT_INFRA-LINK-3-UPDOWN : Interface Gi0/0/0/1, changed state to Up",
  commands = {
    ["exit"] = act.logout,
    ["terminal length *"] = act.page_length,
    ["terminal width *"] = act.nothing,
    ["terminal exec prompt *"] = act.nothing,
    ["show version"] = "Cisco IOS XR Software, Version 7.3.2, simulated by teltool",
    ["show running-config"] = act.show_config "Building configuration...\n",
    ["configure"] = act.configure(),
    ["configure terminal"] = act.configure(),
    ["configure exclusive"] = act.configure(),
  },
  heading = "!! IOS XR Configuration 7.3.2\n!! Last configuration change at {changed} by admin\n!\n",
  config = [[
hostname {host}
username operator
 secret 5 $1$mERr$hx5rVt7rPNoS4wqbXKX7m0
!
interface GigabitEthernet0/0/0/0
 description to the core
 ipv4 address 192.0.2.1 255.255.255.0
!
]],
  configure = {
    commands = { ["end"] = act.leave, ["exit"] = act.up, ["commit"] = act.commit(), ["abort"] = act.discard },
    commits = true,
    uncommitted = "Uncommitted changes found, commit them before exiting(yes/no/cancel)? [cancel]:",
    banner = { invitation = "" },
  },
}
