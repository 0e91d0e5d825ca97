local function reboot_timer(word)
  return {
    probes = { { command = "display " .. word .. " reboot", rejects = "will reboot", optional = true } },
    arm = { word .. " reboot delay {minutes}" },
    answers = { { re [[(?i)save.*\[Y/N\]:?$]], "n" }, { re [[(?i)confirm\? ?\[Y/N\]:?$]], "y" } },
    reboots = true,
    keep = { "undo " .. word .. " reboot" },
  }
end

---@type Platform
return {
  description = "HPE and H3C Comware",
  aliases = { "h3c_comware", "comware", "h3c" },
  evidence = "recording",
  prompt = re [=[(RBM_[PS])?[<\[](?P<name>\w[^<>\[\]]*)[>\]]]=],
  erase = "\24", -- Ctrl-X
  login = { answers = { { "Press Y or ENTER to continue", "" } } },
  enable = { command = "super" },
  setup = { "screen-length disable" },
  errors = { re [[^% ?(Wrong parameter|Too many parameters)]], re [[^(Permission denied|Error:)]] },
  logs = { re [[[%#][A-Z][a-z][a-z] +\d+ \d\d:\d\d:\d\d:\d+ \d{4} \S+ (%%\d\d)?\w+/\d/]] },
  config = {
    command = "display current-configuration",
    ends = re [[^return$]],
    secrets = {
      re [[\b(?:cipher|simple) (?:(?:authentication-mode \S+|cipher|plain) )?(\S+)]],
      re [[\bsecurityname (?:cipher )?(\S+)]],
      re [[\b(?:authentication|privacy)-mode (?:simple|md5|sha\S*|hmac\S*|\S*des\S*|aes\S*) (?:\d+ )?(?:(?:cipher|simple|plain) )?(\S+)]],
      re [[\bpin verify (?:auto )?(\S+)]],
      re [[^\s*(?:key (?:authentication|authorization|accounting)|(?:primary|secondary) \w+ .*\bkey) (?:cipher |simple )?(\S+)]],
    },
  },
  configure = {
    enter = "system-view",
    leave = "return",
    prompt = re [=[\]$]=],
    show = "display current-configuration",
    negation = "undo",
  },
  banner = { opens = re [[^ ?header (?:incoming|legal|login|motd|shell) (?P<delimiter>[^\w\s])]], ready = "quit with the character" },
  rollout = {
    signature = re [[^ version [57]\.\d[\d.]*, ]],
    timers = {
      { arm = { "system-view", "configuration commit delay {minutes}" }, keep = { "system-view", "configuration commit" } },
      reboot_timer "scheduler", -- version 7
      reboot_timer "schedule", -- version 5
    },
  },
  save = { command = "save force", show = "display saved-configuration", done = "success", timeout = 100 },
  reboot = {
    command = "reboot",
    unsaved = { { "save current configuration?", "n" }, { re [[will be lost in next? startup if you continue]], "y" } },
    answers = { { "This command will reboot the device. Continue?", "y" } },
  },
  logout = { commands = { "quit" } },
  detect = { command = "display version", answer = "Comware" },
  tree = {
    style = "indented",
    exit = "quit",
    separator = re [[^#$]],
    ignored = { re [[^version \d]] },
    sections = { re [[^(interface|acl|line|user-interface|local-user|ip vpn-instance|route-policy|role name|(radius|hwtacacs) scheme) \S|^((vlan|bgp) [\d.]+|(ospf|isis) \d.*)$]] },
    subsections = { re [[^(address-family |ipv[46]-family\b|area \S+$)]] },
    globals = { re [[^(sysname|header|ip (route-static|(ip-)?prefix\S*)|snmp-agent|info-center|ntp-service|dns|telnet|ssh) ]] },
    replaces = {
      re [[^(ip address)(?: [\d.]+ [\d.]+)?$]],
      re [[^(sysname|header \S+|port (?:link-type|access vlan|(?:trunk|hybrid) pvid|link-aggregation group)|ip binding vpn-instance|stp mode|ospf cost)(?: |$)]],
      re [[^(snmp-agent sys-info (?:contact|location)|password) ]],
      re [[^(peer \S+ (?:as-number|description|connect-interface|password)|rule \d+ comment|route-distinguisher|authentication-mode|idle-timeout)(?: |$)]],
    },
    undo = {
      { re [[^(?:ip address|ip binding vpn-instance) .*]], "undo $0" },
      { re [[^(rule \d+) (?:permit|deny)\b]], "undo $1" },
      { re [[^(acl (?:number|basic|advanced) \d+|ip \S*prefix\S* \S+ index \d+) ]], "undo $1" },
      { re [[^(peer \S+) as-number ]], "undo $1" },
      { re [[^(route-policy \S+) (?:permit|deny) (node \d+)]], "undo $1 $2" },
      { re [[^port link-mode ]], false },
    },
    lists = { re [[^(?:undo )?(?:port trunk permit )?vlan (\d[\d to]*)$]] },
    range = " to ",
    ordered = { re [[^acl (?:number|basic|advanced|ipv6|mac) ]] },
    permanent = { re [[^(interface ([\w-]*Ethernet|\w+GigE|NULL)[\d/]+|(line|user-interface) .*|vlan 1)$]] },
    first = { re [[^(vlan \d|acl |ip (vpn-instance|route-static) |port link-(type|mode) |peer \S+ as-number |local-user )]] },
    clears = {
      { re [[^ip binding vpn-instance ]], re [[^ip(v6)? address ]] },
      { re [[^port link-type ]], re [[^(undo )?port (access|trunk|hybrid) ]] },
    },
  },
}
