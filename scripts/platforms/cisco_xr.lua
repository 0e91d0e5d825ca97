---@type Platform
return {
  description = "Cisco IOS XR",
  aliases = { "iosxr", "ios-xr", "cisco-exr", "cisco-xr7", "ios-exr", "ios-xr7" },
  evidence = "published",
  prompt = re [[(?P<name>\w[^\s()#>]*)(\([^()]+\))?#]],
  quote = "\22",
  setup = { "terminal length 0", "terminal width 511", "terminal exec prompt no-timestamp" },
  errors = { re [[^% ?(Failed to|This command is not authorized)]] },
  config = {
    command = "show running-config",
    preamble = { re [[^Building configuration]], re [[^\w{3} \w{3} +\d+ \d\d:\d\d:\d\d]] },
    ends = re [[^end$]],
    volatile = { re [[^!! (?:Last configuration change|No configuration change)]] },
    secrets = {
      re [[(?:-password \S+|\bversion (?:1|2c)) (?:encrypted|clear) (\S+)]],
      re [[^ {3,}authentication (?:(?:message-digest|null|keychain)\b|(\S+)$)]], -- of HSRP
    },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\(config[^)]*\)#$]],
    commit = "commit",
    abort = { "abort" },
    pending = "show configuration",
    show = "do show running-config",
    acknowledgements = { re [[^\w{3} \w{3} +\d+ \d\d:\d\d:\d\d]] }, -- the time, above each answer
  },
  banner = { opens = re [[^banner (?:motd|login|exec|incoming|prompt-timeout) (?P<delimiter>\^C|\S)]] },
  rollout = {
    signature = re [[^!! IOS XR Configuration]],
    undo = { "rollback configuration last 1" },
    timers = {
      {
        commit = "commit confirmed {seconds}",
        max = 65520,
        held = true,
        keep = { "commit" },
        revert = { "end" },
        answers = { { "Do you wish to exit? [no]", "yes" } },
      },
    },
  },
  save = { automatic = true },
  reboot = { command = "reload", answers = { { "Proceed with reload? [confirm]", "y" } } },
  detect = { command = "show version", answer = "Cisco IOS XR" },
  tree = {
    style = "indented",
    framing = { re [[^(end-(policy|set|class-map|policy-map|group)|root)$]] },
    sections = {
      re [[^(interface|router|line|class-map|policy-map|key chain|aaa group server|route-policy|(prefix|as-path|rd|(ext|large-)?community)-set) \S]],
      re [[^((ipv[46] (access|prefix)-list|username|vrf) \S+|ntp|l2vpn|mpls ldp|control-plane)$]],
    },
    subsections = { re [[^(address-family |(neighbor|neighbor-group|area|class) \S+$)]] },
    replaces = {
      re [[^(ipv4 address)(?: [\d./]+(?: [\d.]+)?)?$]],
      re [[^(\d+) (?:permit|deny|remark) ]],
      re [[^(domain name|remote-as|update-source|secret|password|rd|cost|exec-timeout|logging (?:console|monitor|buffered|trap))(?: |$)]],
    },
    undo = { { re [[^ipv4 address .*]], "no $0" } },
    ordered = { re [[^ipv[46] (?:access|prefix)-list ]] },
    whole = { { re [[^route-policy [^\s(]+(\(.*\))?$]], "end-policy" }, { re [[^(prefix|as-path|rd|(ext|large-)?community)-set ]], "end-set" } },
    first = { re [[^(vrf \S+$|route-policy \S+$|\S+-set )]] },
  },
}
