local import = ...
local act, recovery = import "lib/actions", import "lib/recovery"

local roll_back = recovery.replace("Rollback completed successfully.", "ERROR: Checkpoint does not exist")

---@type Model
return {
  extends = "cisco_ios",
  hostname = "switch",
  login = { username = "login: ", refusal = "Login incorrect\n\n" },
  enable = false,
  prompts = { privileged = "\r{host}# ", config = "\r{host}(config{mode})# " },
  pager = { text = "\27[7m--More--\27[m", erase = "\r\27[K" },
  invalid = "% Invalid command at '^' marker.",
  log = "2026 Mar  1 00:12:34 {host} %%ETHPORT-5-IF_UP: Interface Ethernet1/%d is up",
  commands = {
    ["exit"] = act.logout,
    ["terminal length *"] = act.page_length,
    ["terminal width *"] = act.nothing,
    ["show version"] = "Cisco Nexus Operating System (NX-OS) Software, simulated by teltool\n  NXOS: version 9.3(8)\n"
      .. "  cisco Nexus9000 C93180YC-EX chassis\n  Processor Board ID {serial}\n  Device name: {host}\nKernel uptime is 23 day(s), 0 hour(s)",
    ["show running-config"] = act.show_config "\n",
    ["configure terminal"] = act.configure "Enter configuration commands, one per line. End with CNTL/Z.",
    ["copy running-config startup-config"] = act.save "[####                ]  20%\r[####################] 100%\nCopy complete.",
    ["show startup-config"] = act.show_saved "\n",
    ["show running-config diff"] = recovery.show_unsaved "",
    ["terminal dont-ask"] = act.nothing,
    ["checkpoint *"] = function(cli, rest) return recovery.checkpoint "Done" (cli, (rest:gsub("^file ", ""))) end,
    ["no checkpoint *"] = function(cli, rest) cli.device.checkpoints[rest] = nil end,
    ["rollback running-config checkpoint *"] = roll_back,
    ["rollback running-config file *"] = roll_back,
    ["reload"] = act.after({ { "This command will reboot the system. (y/n)?  [n] " } }, recovery.restart),
  },
  heading = "!Command: show running-config\n!Running configuration last done at: {changed}\n!Time: {now}\n\n",
  config = [[
version 9.3(8) Bios:version
hostname {host}
feature telnet
username operator password 5 $5$Fj2kQ$9xTb1 role network-operator

interface Ethernet1/1
  description to the core
  ip address 192.0.2.1/24

]],
  ending = false,
  style = { indent = "  ", separator = "", closer = false },
  configure = {
    shows = "^show? ",
    nested = {
      router = { "^address%-family ", "^neighbor %S+$", "^vrf %S+$" }, neighbor = { "^address%-family " },
      vrf = { "^address%-family ", "^neighbor %S+$" }, ["policy-map"] = { "^class " },
    },
  },
}
