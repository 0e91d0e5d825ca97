---@type Platform
return {
  description = "Cisco IOS and IOS XE",
  aliases = { "cisco_xe", "ios", "iosxe", "cisco", "cisco-ncs", "ciscoshtech" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))*[>#]]=],
  quote = "\22", -- Ctrl-V
  login = { answers = { { "initial configuration dialog? [yes/no]", "no" }, { "terminate autoinstall? [yes]", "yes" } } },
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0", "terminal width 511" },
  errors = {
    re [[^% ?(Cannot|Can't|Unable|Failed|Not |No such|Type "|This command is not|Configuration (buffer full|.*locked)|Aborting|\S+ overlaps with)]],
    re [[^(Command rejected|Bad mask|BGP is already running)]],
  },
  notices = {
    re [[^\*\*\* (Message from |--- SHUTDOWN)]], -- of "send" and "reload in"
    re [[^(\d+: )?[*.]?[A-Z][a-z][a-z] +\d+ (\d{4} )?\d\d:\d\d:\d\d\S*( \w+)?: ]], -- of "debug"
  },
  config = {
    command = "show running-config",
    otherwise = "show running-config view full", -- Below privilege 15, the plain command shows only what the account may change.
    boilerplate = { re [[^(version \S+|boot-(start|end)-marker)$]] },
    preamble = { re [[^Building configuration]], re [[^Current configuration ?:]], re [[^(Load for five secs|Time source is|No time source)]] },
    ends = re [[^end$]],
    faults = { re [[^% ?(Configuration buffer full|Aborting|Error)]] },
    volatile = {
      re [[^! (?:Last configuration change|No configuration change|NVRAM config last updated)]],
      re [[^ntp clock-period ]],
    },
    secrets = {
      re [[\b(?:sap pmk(?: \d)?|trust idtoken|nthash(?: \d)?) (\S+)]],
      re [[^\s*encryption .*\bsize \d+bit (?:\d )?(\S+)]],
      re [[^(?:ip msdp password peer \S+|mpls ldp (?:vrf \S+ )?password (?:fallback|option \d+ for \S+)) (?:\d )?(\S+)]],
    },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\)#$]],
    show = "do show running-config",
    traceless = { re [[^(vtp|snmp-server user|ip access-list resequence|crypto (key|pki (enroll|authenticate|import))) ]] },
  },
  banner = { opens = re [[^banner (?:(?:motd|login|exec|incoming|slip-ppp|prompt-timeout|config-save) )?(?P<delimiter>\^C|\S)]], ready = "Enter TEXT message" },
  blocks = {
    { opens = re [[^macro name \S+$]], terminator = "@", ready = "Enter macro commands" },
    { opens = re [[^\s*certificate (?:ca |self-signed |rollover )*[0-9A-Fa-f]+$]], terminator = "quit" },
    { opens = re [[^crypto (?:pki|ca) (?:authenticate \S+|import \S+ certificate)$]], terminator = "quit", ready = "Enter the base 64" },
  },
  rollout = {
    signature = re [[^(version 1\d\.\d+|boot-start-marker)$]],
    saved_differs = { re [[^(Using \d+ out of |Uncompressed configuration |\s*certificate )]] }, -- A saved certificate is only a file's name.
    timers = {
      {
        probes = {
          { command = "show archive", rejects = "not enabled" },
          { command = "show archive config rollback timer", rejects = re [[(?i)^\s*(timer value|user):]], optional = true },
        },
        enter = "configure terminal revert timer {minutes}",
        max = 7200,
        keep = { "configure confirm" },
        revert = { "configure revert now" },
      },
      {
        probes = { { command = "show reload", rejects = re [[^\s*Reload scheduled]], optional = true } },
        arm = { "reload in {minutes}" },
        armed = { { command = "show reload", wants = re [[^\s*Reload scheduled]], optional = true } },
        answers = { { "Save? [yes/no]", "no" }, { "Proceed with reload? [confirm]", "" } },
        reboots = true,
        keep = { "reload cancel" },
      },
    },
  },
  save = { command = "write memory", show = "show startup-config", done = "[OK]" },
  reboot = { command = "reload", unsaved = { { "Save? [yes/no]", "no" } }, answers = { { "Proceed with reload? [confirm]", "y" } } },
  detect = { command = "show version", answer = re [[Cisco IOS(-| XE )? ?Software|Cisco IOS-XE|Cisco Internetwork Operating System]] },
  tree = {
    style = "indented",
    ignored = { re [[^(version \S+|boot-(start|end)-marker|no ip address|license udi .*)$]] },
    sections = {
      re [[^(interface|router|line|route-map|class-map|policy-map|vrf definition|ip vrf|key chain|ip dhcp pool|aaa group server|(tacacs|radius) server) \S]],
      re [[^(ip access-list (standard|extended) \S+|ipv6 access-list \S+|vlan [\d,-]+|control-plane|archive|ip sla \d+)$]],
    },
    subsections = { re [[^(address-family |class \S+$|key \d+$)]] },
    replaces = {
      re [[^(ip address)(?: [\d.]+ [\d.]+| dhcp.*| negotiated)?$]],
      re [[^(enable (?:secret|password)(?: level \d+)?|ip default-gateway|ip ssh version|(?:ip )?vrf forwarding)(?: |$)]],
      re [[^(username \S+) (?:privilege|view|secret|password|nopassword|algorithm-type)\b]],
      re [[^(ip route (?:vrf \S+ )?[\d.]+ [\d.]+ (?:[A-Z]\S+ [\d.]{7,}|\S+))(?: |$)]], -- Its name, tag and distance can change in place.
      re [[^(logging (?:buffered|console|monitor|trap|source-interface)|exec-timeout|transport (?:input|output)|password|rd)(?: |$)]],
    },
    undo = {
      { re [[^ip address .*]], "no $0" }, -- Without the address, the secondary ones would go too.
      { re [[^logging (console|monitor) ]], "logging $1 debugging" },
      { re [[^(exec-timeout) ]], "$1 10 0" }, -- Its negation means never.
      { re [[^(transport (?:input|output)) ]], "default $1" },
      { re [[^crypto pki certificate chain ]], false },
    },
    defaults = {
      re [[^(ip (domain[ -]lookup|source-route|bootp server|cef|http (secure-)?server|proxy-arp|redirects|unreachables|route-cache|split-horizon)|cdp (run|enable)|lldp (transmit|receive))$]],
      re [[^(service (pad|dhcp)|logging (console|monitor|event link-status)|snmp trap link-status|switchport|keepalive|exec|mop enabled|bgp default ipv4-unicast|vstack)$]],
    },
    lists = { re [[^(?:no )?vlan ([\d,-]+)$]], re [[^interface range (.+)]] },
    ordered = { re [[^(?:ip|ipv6|mac) access-list ]], re [[^(access-list \d+|ip as-path access-list \d+) ]] },
    renumber = { { re [[^ip access-list extended (\S+)$]], "ip access-list resequence $1 {step} {step}" } },
    permanent = { re [[^(interface (\w*Ethernet|\w+GigE|Serial)[\d/]+|line .*|control-plane)$]] },
    first = { re [[^(vrf definition|ip vrf|vlan \d|aaa new-model|(tacacs|radius)[ -]server|aaa group|username|ip route|ip routing|switchport trunk encapsulation|no switchport$)]] },
    clears = { { re [[^(ip )?vrf forwarding ]], re [[^ip(v6)? address ]] } },
  },
}
