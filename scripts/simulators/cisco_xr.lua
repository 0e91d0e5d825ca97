local import = ...
local act, editor, recovery = import "lib/actions", import "lib/editor", import "lib/recovery"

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
    ["show version"] = "Cisco IOS XR Software, Version 7.3.2, simulated by teltool\ncisco NCS-5500 () processor\nSystem uptime is 3 weeks, 2 days",
    ["show inventory"] = 'NAME: "Rack 0", DESCR: "NCS5501 Chassis"\nPID: NCS-5501, VID: V01, SN: {serial}',
    ["show running-config"] = act.show_config "Building configuration...\n",
    ["configure"] = act.configure(),
    ["configure terminal"] = act.configure(),
    ["configure exclusive"] = act.configure(),
    ["rollback configuration last *"] = recovery.undo_commits("Configuration successfully rolled back.", "% Failed to roll back: there are not so many commits"),
    ["reload"] = act.after({ { "Proceed with reload? [confirm]", key = true, default = true } }, recovery.restart),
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
  style = { closer = function(_, depth) return depth > 0 and "!" end },
  saves_itself = true,
  configure = {
    commands = {
      ["end"] = act.leave,
      ["exit"] = act.up,
      ["root"] = function(cli) cli.path = {} end,
      ["commit"] = act.commit(),
      ["commit confirmed *"] = recovery.trial_commit(30, 65535),
      ["abort"] = act.discard,
      ["show configuration"] = function(cli) return "Building configuration...\n" .. editor.pending_lines(cli) .. "end" end,
      ["show commit changes diff"] = recovery.show_uncommitted,
    },
    blocks = {
      interface = "-if", router = "-router", line = "-line", vrf = "-vrf", username = "-un", ["ipv4 access-list"] = "-ipv4-acl",
      ["ipv6 access-list"] = "-ipv6-acl", ["ipv4 prefix-list"] = "-ipv4-pfx", ["class-map"] = "-cmap", ["policy-map"] = "-pmap",
    },
    nested = {
      router = { "^address%-family ", "^neighbor %S+$", "^area %S+$" }, neighbor = { "^address%-family " }, area = { "^interface " },
      vrf = { "^address%-family " }, ["policy-map"] = { "^class " },
    },
    policies = { ["route-policy"] = "end-policy", ["prefix-set"] = "end-set", ["community-set"] = "end-set", ["as-path-set"] = "end-set" },
    physical = false,
    history = true,
    leaving_trial = "You are exiting after a 'commit confirm' with an active rollback session.\nDo you wish to exit? [no]: ",
    commits = true,
    uncommitted = "Uncommitted changes found, commit them before exiting(yes/no/cancel)? [cancel]:",
    banner = { delimiter = "^C", invitation = "" },
  },
}
