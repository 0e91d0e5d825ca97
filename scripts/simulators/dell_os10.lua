local act = (...) "lib/actions"

---@type Model
return {
  extends = "cisco_ios",
  hostname = "OS10",
  login = { greeting = "Debian GNU/Linux 10\n\n", username = "{host} login: ", refusal = "\nLogin incorrect\n", welcome = "Linux {host} 4.19.0 x86_64\n\n" },
  enable = false,
  prompts = { privileged = "{host}# ", config = function(cli) return #cli.path > 0 and "{host}(conf{mode})# " or "{host}(config)# " end },
  quote = false,
  pager = { text = "--More--", erase = ("\b \b"):rep(8) },
  invalid = "% Error: Unrecognized command.",
  caret = false,
  commands = {
    ["exit"] = act.logout,
    ["terminal length *"] = act.page_length,
    ["show version"] = "Dell SmartFabric OS10 Enterprise, simulated by teltool\nOS Version: 10.5.4.0\nSystem Type: S5248F-ON\nUp Time: 3 weeks 2 days 00:00:00",
    ["show running-configuration"] = act.show_config(),
    ["configure terminal"] = act.configure(),
    ["copy running-configuration startup-configuration"] = act.save(),
  },
  heading = "! Version 10.5.4.0\n! Last configuration change at {changed}\n!\n",
  config = [[
hostname {host}
username operator password $6$Qx1$Zb7kTe role netoperator
!
interface ethernet1/1/1
 description to-the-core
!
]],
  ending = false,
}
