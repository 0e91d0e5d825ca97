---@type Platform
return {
  description = "Arista EOS",
  aliases = { "eos", "arista" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))*[>#]]=],
  quote = "\22",
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0", "terminal width 511" },
  errors = { re [[^% ?(Unavailable command|Cannot|Not supported|.* (is already assigned to|overlaps with) )]] },
  logs = { re [[^\[ *\d+\.\d{6}\] ]] }, -- the kernel's, on a console
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "show running-config",
    ends = re [[^end$]],
    volatile = { re [[^! Time:]] },
    secrets = {
      re [[^service unsupported-transceiver \S+ (\S+)]],
      re [[^\s+key [0-9A-Fa-f]+ (?:[07]|8a) (\S+)]],
      re [[-(?:ingest|cv)auth=key,(\S+)]],
    },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\(config[^)]*\)#$]],
    show = "do show running-config",
  },
  banner = { opens = re [[^banner (login|motd)$]], terminator = "EOF", ready = "Enter TEXT message" },
  rollout = {
    signature = re [[^! (Command: show running-config|device: .*EOS)]],
    timers = {
      {
        probes = { { command = "show configuration sessions", rejects = "pendingCommitTimer" } },
        enter = "configure session {name}",
        commit = "commit timer {clock}",
        abort = { "abort" },
        max = 86340,
        keep = { "configure session {name} commit" },
        revert = { "configure session {name} abort" },
      },
    },
  },
  save = { command = "write memory", show = "show startup-config", done = "Copy completed successfully" },
  reboot = { command = "reload", unsaved = { { "Save? [yes/no", "no" } }, answers = { { "Proceed with reload? [confirm]", "y" } } },
  detect = { command = "show version", answer = "Arista" },
  tree = {
    style = "indented",
    sections = {
      re [[^(interface|router|route-map|class-map|policy-map|vrf (instance|definition)|management|daemon|aaa group server) \S]],
      re [[^((ip|ipv6|mac) access-list (standard )?\S+|vlan [\d,-]+|mlag configuration)$]],
    },
    subsections = { re [[^(address-family |class \S+$)]] },
    replaces = {
      re [[^(ip address)(?: [\d./]+(?: [\d.]+)?| dhcp)?$]],
      re [[^(username \S+) (?:privilege|role|secret|nopassword)\b]],
      re [[^(enable (?:password|secret)|aaa root|dns domain|logging (?:buffered|console|monitor|trap)|rd|idle-timeout|maximum-paths)(?: |$)]],
      re [[^(transceiver qsfp default-mode|service routing protocols model)(?: |$)]],
    },
    undo = {
      { re [[^ip address .*]], "no $0" },
      { re [[^(\d+) remark ]], "no $1" },
      { re [[^(?:no )?(logging event link-status|aaa root)]], "default $1" },
    },
    defaults = { re [[^(switchport|lldp (run|transmit|receive)|snmp trap link-change|bgp default ipv4-unicast)$]] },
    lists = { re [[^(?:no )?vlan ([\d,-]+)$]], re [[^interface (Ethernet[\d/]+-\d+)$]] },
    ordered = { re [[^(?:ip|ipv6|mac) access-list ]] },
    permanent = { re [[^(interface (Ethernet|Management)[\d/]+|management (ssh|telnet|console))$]] },
    first = { re [[^(vrf (instance|definition)|vlan \d|(tacacs|radius)-server|aaa group|username|ip route|ip routing|no switchport$)]] },
    clears = { { re [[^vrf (forwarding )?\S+$]], re [[^ip(v6)? address ]] } },
  },
}
