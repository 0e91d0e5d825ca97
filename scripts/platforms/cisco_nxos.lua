---@type Platform
return {
  description = "Cisco NX-OS",
  aliases = { "nxos", "cisco-nx", "ios-nx" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))*[>#]]=],
  quote = "\22",
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0", "terminal width 511" },
  errors = { re [[^(ERROR:|Syntax error while parsing|Invalid .* marker)]] },
  logs = { re [[^\[ *\d+\.\d{6}\] ]] }, -- the kernel's, on a console
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "show running-config",
    starts = re [[^!Command: show running-config]],
    volatile = { re [[^!(?:Time:|Running configuration last done at|No configuration change since)]] },
    secrets = { re [[\bhello-authentication ah-md5 (?:\d )?(\S+)]] },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\(config[^)]*\)#$]],
    show = "show running-config",
    traceless = { re [[^no shutdown$]] }, -- A port shows its state only if that is not its default.
  },
  banner = { opens = re [[^banner (?:motd|exec) (?P<delimiter>\^C|\S)]], ready = "Enter TEXT message" },
  rollout = {
    signature = re [[^!Command: show running-config]],
    checkpoint = { make = "checkpoint {name}", revert = "rollback running-config checkpoint {name}", drop = "no checkpoint {name}" },
  },
  save = { command = "copy running-config startup-config", show = "show startup-config", done = "Copy complete", timeout = 100 },
  reboot = {
    command = "reload",
    unsaved = { { re [[unsaved configuration.*This command will reboot the system]], "y" } },
    answers = { { "This command will reboot the system", "y" } },
  },
  detect = { command = "show version", answer = re [[Nexus Operating System|NX-OS]] },
  tree = {
    style = "indented",
    ignored = { re [[^version \d]] },
    sections = {
      re [[^(interface|router|line|route-map|class-map|policy-map|vrf context|vpc domain|key chain|aaa group server|role name|vdc) \S]],
      re [[^((ip|ipv6|mac) access-list \S+|vlan [\d,-]+|control-plane|evpn)$]],
    },
    subsections = { re [[^(address-family |(neighbor|class|hsrp|template peer) \S+$|key \d+$)]] },
    replaces = {
      re [[^(ip address)(?: [\d./]+(?: [\d.]+)?(?: tag \d+)?| dhcp)?$]],
      re [[^(username \S+ password|switchname|vrf member|remote-as|update-source|rd|exec-timeout|vn-segment|copp profile|boot (?:nxos|system|kickstart))(?: |$)]],
      re [[^(snmp-server user \S+) (?:\S+ )?auth ]], -- Its removal would take the login of the same name.
      re [[^(logging (?:console|monitor|logfile|server \S+|level \S+)|limit-resource \S+|peer-keepalive|role priority)(?: |$)]],
    },
    undo = {
      { re [[^(?:ip address|vrf member|copp profile|limit-resource) .*]], "no $0" },
      { re [[^(username \S+) password ]], "no $1" },
      { re [[^(\d+) remark ]], "no $1" },
    },
    defaults = { re [[^(ip (redirects|domain-lookup)|ipv6 redirects|cdp enable|lldp (transmit|receive)|password strength-check|feature ssh)$]] },
    lists = { re [[^(?:no )?vlan ([\d,-]+)$]], re [[^interface (Ethernet[\d/]+-\d+)$]] },
    ordered = { re [[^(?:ip|ipv6|mac) access-list ]] },
    permanent = { re [[^(interface (Ethernet[\d/]+|mgmt0|Vlan1)|line .*|vdc .*|vrf context management|control-plane)$]] },
    first = { re [[^(feature |vrf context|vlan \d|(tacacs|radius)-server|aaa group|username|ip route|(no )?switchport$)]] },
    clears = { { re [[^vrf member ]], re [[^ip(v6)? (address|router|ospf|pim) ]] } },
  },
}
