local act = (...) "lib/actions"

---@type Model
return {
  extends = "cisco_ios",
  hostname = "localhost",
  login = { greeting = "", refusal = "Login incorrect\n\n" },
  pager = { text = "\27[7m --More-- \27[27m", erase = "\r\27[K" },
  invalid = "% Invalid input",
  caret = false,
  log = "Mar  1 00:12:34 {host} Ebra: %%LINEPROTO-5-UPDOWN: Line protocol on Interface Ethernet%d, changed state to up",
  commands = {
    ["enable"] = act.enable,
    ["exit"] = act.logout,
    ["terminal length *"] = function(cli, rest) return act.page_length(cli, rest) or "Pagination disabled." end,
    ["terminal width *"] = "Width set to 511 columns.",
    ["show version"] = "Arista DCS-7050TX-64, simulated by teltool\nSoftware image version: 4.28.3M",
  },
  privileged = {
    ["show running-config"] = act.show_config(),
    ["configure"] = act.configure(),
    ["configure terminal"] = act.configure(),
    ["write memory"] = act.save "Copy completed successfully.",
  },
  heading = "! Command: show running-config\n! Time: {now}\n!\n",
  config = [[
hostname {host}
!
username operator secret sha512 $6$Qx1$Zb7kTe
!
interface Ethernet1
   description to the core
!
]],
  style = { indent = "   " },
  configure = { banner = { terminator = "EOF", invitation = "Enter TEXT message. Type '%s' on its own line to end.\n" } },
}
