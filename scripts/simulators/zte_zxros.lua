local act = (...) "lib/actions"

local leave_unsaved = act.after({ { "The configuration is changed, confirm to logout without saving? [yes/no]:" } }, act.logout)

---@type Model
return {
  extends = "cisco_ios",
  hostname = "ZXR10",
  login = { greeting = "Welcome to ZXR10 of ZTE Corporation\n\n", username = "Username:", password = "Password:", refusal = "%Error 20209: No username or bad password\n" },
  enable = { password = "Password:", refusal = "%Error 20102: Bad password" },
  quote = false,
  pager = { text = "--More--", erase = ("\b \b"):rep(8) },
  invalid = "%Error 20200: Invalid input detected at '^' marker.",
  commands = {
    ["enable"] = act.enable,
    ["exit"] = function(cli) return (cli.device.unsaved and leave_unsaved or act.logout)(cli) end,
    ["terminal length *"] = act.page_length,
    ["show version"] = "ZXR10 Router Operating System Software, simulated by teltool\nZTE ZXR10 Software, Version: 5960 V3.02.20\nSystem uptime is 23 day(s), 0 hour(s)",
  },
  privileged = {
    ["disable"] = act.disable,
    ["show running-config"] = act.show_config "Building configuration...\n",
    ["configure terminal"] = act.configure "%Info 20272: Enter configuration commands, one per line. End with CTRL/Z.",
    ["write"] = act.save "Building configuration...\n..[OK]",
  },
  heading = "timestamp_write: {changed}\n",
  config = [[
!
hostname {host}
!
interface gei_1/1
 description to the core
!
]],
  configure = { banner = false },
}
