---@type Platform
return {
  description = "Huawei VRP 5 and 8",
  aliases = { "huawei", "huawei_vrpv8", "vrp" },
  evidence = "published",
  prompt = re [=[(HRP_[AMS])?[<\[][~*]?(?P<name>\w[^<>\[\]]*)[>\]]]=],
  erase = "\24", -- Ctrl-X
  login = { answers = { { re [=[Change now\? ?\[Y/N\]]=], "n" }, { re [=[security risks?.*\[Y/N\]]=], "n" } } },
  enable = { command = "super" },
  setup = { "screen-length 0 temporary" },
  errors = { re [[^Error:($|.*[^\d\s])]] }, -- not the counter "Error: 0" of "display interface"
  logs = { re [[#?[A-Z][a-z][a-z] +\d+ \d{4} \d\d:\d\d:\d\d\S*( DST)? \S+ (%%\d\d)?\w+/\d/]] },
  config = {
    command = "display current-configuration",
    preamble = { re [[^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d]] },
    ends = re [[^return$]],
    volatile = { re [[^!(?:Last configuration was|Time:)]] },
    secrets = {
      re [[\b(?:irreversible-)?cipher (\S+)]],
      re [[(%\^%#\S+%\^%#|%@%@\S+%@%@|%\$%\$\S+%\$%\$)]],
      re [[\bsecurityname (?:cipher )?(\S+)]],
      re [[\b(?:authentication|privacy)-mode (?:simple|md5|sha\S*|hmac\S*|\S*des\S*|aes\S*) (?:\d+ )?(?:(?:cipher|simple|plain) )?(\S+)]],
      re [[\bpin verify (?:auto )?(\S+)]],
    },
  },
  configure = {
    enter = "system-view",
    leave = "return",
    prompt = re [=[\]$]=],
    commit = "commit",
    commit_when = re [[\[\*]], -- VRP 8 marks what is not committed; VRP 5 applies at once.
    abort = { "return" },
    abort_answers = { { re [[(?i)uncommitted.*\]:?$]], "n" } },
    pending = "display configuration candidate",
    show = "display current-configuration",
    negation = "undo",
  },
  banner = { opens = re [[^ ?header (?:login|shell) information (?P<delimiter>[^\w\s])]], ready = "quit with the character" },
  rollout = {
    signature = re [[^(!Software Version V\d|\[V\d{3}R\d{3})]],
    undo = { "rollback configuration last 1" }, -- Version 5 refuses it, and then the commands are computed.
    undo_answers = { { re [[(?i)(revert|roll).*\[Y/N\]:?$]], "y" } },
    timers = {
      {
        probes = { { command = "system-view", wants = re [[^(HRP_[AMS])?\[~]] } }, -- only where edits wait for a commit
        commit = "commit trial {seconds}",
        max = 65520,
        held = true,
        keep = { "commit" },
        revert = { "abort trial" },
      },
      {
        probes = { { command = "display schedule reboot", rejects = "will reboot", optional = true } },
        arm = { "schedule reboot delay {minutes}" },
        armed = { { command = "display schedule reboot", wants = "will reboot", optional = true } },
        answers = { { re [[(?i)save.*\[Y/N\]:?$]], "n" }, { re [[(?i)confirm\? ?\[Y/N\]:?$]], "y" } },
        reboots = true,
        keep = { "undo schedule reboot" },
      },
    },
  },
  save = { command = "save", show = "display saved-configuration", done = "success", timeout = 100 },
  reboot = {
    command = "reboot",
    unsaved = { { re [[will be saved to the next startup]], "n" } },
    answers = { { re [[System will reboot! Continue ?\?]], "y" } },
  },
  logout = { commands = { "quit" } },
  detect = { command = "display version", answer = re [[Huawei Versatile Routing|^VRP \(R\)]] },
  tree = {
    style = "indented",
    exit = "quit",
    separator = re [[^#$]],
    ignored = { re [=[^\[V\d{3}R\d{3}.*\]$]=] },
    sections = { re [[^(interface|acl|user-interface|ip (vpn-instance|pool)|route-policy|traffic (classifier|behavior|policy)) \S|^(aaa|(vlan|bgp) [\d.]+|(ospf|isis) \d.*)$]] },
    subsections = { re [[^(ipv[46]-family\b|(area|(authentication|authorization|accounting)-scheme|domain) \S+$)]] },
    globals = { re [[^(sysname|header|vlan batch|ip (route-static|ip-prefix)|snmp-agent|info-center|ntp(-service)?|dns|s?telnet|ssh) ]] },
    replaces = {
      re [[^(ip address)(?: [\d.]+ [\d.]+)?$]],
      re [[^(sysname|alias|header \S+|port (?:link-type|default vlan|(?:trunk|hybrid) pvid vlan)|eth-trunk|ip binding vpn-instance|stp mode|ospf cost)(?: |$)]],
      re [[^(snmp-agent sys-info (?:contact|location)|local-user \S+ (?:password|privilege level|level|service-type)|authentication-mode|idle-timeout)(?: |$)]],
      re [[^(peer \S+ (?:as-number|description|connect-interface|password)|rule \d+ description|route-distinguisher)(?: |$)]],
    },
    undo = {
      { re [[^(?:ip address|ip binding vpn-instance) .*]], "undo $0" },
      { re [[^(rule \d+) (?:permit|deny)\b]], "undo $1" },
      { re [[^(acl name \S+|ip ip-prefix \S+ index \d+) ]], "undo $1" },
      { re [[^(local-user \S+) password |^(peer \S+) as-number ]], "undo $1$2" },
      { re [[^(route-policy \S+) (?:permit|deny) (node \d+)]], "undo $1 $2" },
    },
    lists = { re [[^(?:undo )?(?:vlan batch|port trunk allow-pass vlan|port hybrid (?:un)?tagged vlan) (\d[\d to]*)$]] },
    range = " to ",
    ordered = { re [[^acl (?:number|name|ipv6|\d+$)]] },
    permanent = { re [[^(interface (\w*Ethernet|\d*GE|MEth|NULL)[\d/]+|user-interface .*|aaa|ipv4-family unicast)$]] },
    first = { re [[^(vlan \d|acl (number|name) |ip (vpn-instance|route-static) |port link-type |peer \S+ as-number |local-user \S+ password |(undo )?portswitch$)]] },
    clears = {
      { re [[^ip binding vpn-instance ]], re [[^ip(v6)? address ]] },
      { re [[^port link-type ]], re [[^(undo )?port (default|trunk|hybrid) ]] },
    },
  },
}
