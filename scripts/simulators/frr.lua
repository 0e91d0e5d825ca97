local act = (...) "lib/actions"

---@type Model
return {
  extends = "cisco_ios",
  hostname = "bgpd",
  login = { greeting = "\nHello, this is FRRouting (version 8.4.4).\n\nUser Access Verification\n\n", username = false, refusal = "" },
  enable = { refusal = "% Bad enable passwords, too many failures!", attempts = 3 },
  prompts = { user = "{host}> ", privileged = "{host}# ", config = "{host}(config{mode})# " },
  quote = false,
  pager = { text = " --More-- \0", erase = ("\b"):rep(10) .. (" "):rep(10) .. ("\b"):rep(10) },
  invalid = "% [BGP] Unknown command: {line}",
  caret = false,
  log = "2026/03/01 00:12:34 BGP: neighbor 192.0.2.%d is up",
  commands = {
    ["enable"] = act.enable,
    ["exit"] = act.logout,
    ["terminal length *"] = act.page_length,
    ["show version"] = "FRRouting 8.4.4 ({host}), simulated by teltool",
  },
  privileged = {
    ["show running-config"] = act.show_config "\nCurrent configuration:\n",
    ["configure terminal"] = act.configure(),
    ["write memory"] = act.save "Configuration saved to /etc/frr/bgpd.conf",
    ["show startup-config"] = act.show_saved(),
  },
  config = [[
!
frr version 8.4.4
hostname {host}
!
router bgp 64500
 neighbor 192.0.2.2 remote-as 64501
!
]],
  style = { hides_empty = "^interface ", closer = function(header) return header:find("^address%-family") and "exit-address-family" or "exit" end },
  configure = {
    commands = { ["end"] = act.leave, ["exit"] = act.up, ["exit-address-family"] = act.up, ["exit-vrf"] = act.up },
    blocks = { interface = "-if", router = "-router", line = "-line", vrf = "-vrf", ["route-map"] = "-route-map", ["key chain"] = "-keychain" },
    nested = { router = { "^address%-family " }, key = { "^key %d+$" } },
    banner = false,
    physical = false,
    literal_names = true,
    adds_addresses = true,
    names_ports = false,
    removes_whole_lists = false,
  },
}
