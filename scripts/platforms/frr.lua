---@type Platform
return {
  description = "The vty of FRRouting and Quagga daemons",
  aliases = { "quagga", "zebra" },
  evidence = "program",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))?[>#]]=],
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0" },
  errors = { re [[^% ]], re [[^Can't (open|save|backup)]] },
  logs = { re [[^\d{4}/\d\d/\d\d \d\d:\d\d:\d\d\S* (\[\w+\] )?[A-Z0-9]+: ]] },
  config = {
    command = "show running-config",
    preamble = { re [[^Building configuration]], re [[^Current configuration:]] },
    ends = re [[^end$]],
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\)#$]],
    show = "do show running-config",
    acknowledgements = { re [[^% (?:Configuration committed successfully|No configuration changes to commit|Commit complete).*]] },
  },
  rollout = {
    signature = re [[^frr version ]],
    -- With --tcli, some lines wait for a commit, and the others still take effect at once.
    candidate = {
      probes = { { command = "configure private", wants = re [[\(config\)#$]] } },
      enter = "configure private",
      commit = "commit",
      abort = { "discard" },
    },
    timers = {
      {
        probes = { { command = "configure private" } },
        commit = "commit confirmed {minutes}",
        abort = { "discard" },
        max = 3600,
        held = true,
        covers = { re [[^((ip|ipv6) prefix-list|((ipv6|mac) )?access-list|route-map) ]] },
        keep = { "commit" },
        revert = { "end" },
      },
    },
  },
  save = { command = "write memory", show = "show startup-config", done = re [=[(?i)configuration saved|\[OK\]]=] },
  detect = { command = "show version", answer = re [[^(FRRouting|Quagga) ]], greeting = re [[this is (FRRouting|Quagga)]] },
  tree = {
    style = "indented",
    ignored = { re [[^frr (version|defaults) ]] },
    sections = { re [[^(interface|router|route-map|key chain) \S|^(vrf \S+|line vty|bfd|segment-routing|mpls ldp)$]] },
    subsections = { re [[^(address-family |key \d+$)]] },
    globals = { re [[^(log|debug|bgp (as-path|(large-|ext)?community-list)|ip(v6)? (protocol|forwarding)) ?]] },
    replaces = {
      re [[^((?:enable )?password|log (?:file|syslog|stdout)|exec-timeout|ospf router-id|access-class|match ip(?:v6)? address(?: prefix-list)?)(?: |$)]],
      re [[^((?:ip|ipv6) prefix-list \S+ description|(?:ipv6 )?access-list \S+ remark) ]],
    },
    undo = { { re [[^access-class .*]], "no $0" }, { re [[^exec-timeout ]], "no exec-timeout" } },
    defaults = {
      re [[^(bgp (ebgp-requires-policy|default ipv4-unicast|network import-check|client-to-client reflection|fast-external-failover)|ip(v6)? forwarding|link-detect)$]],
    },
    permanent = { re [[^(interface |line vty$|address-family ipv4 unicast$)]] }, -- An interface that exists cannot be removed, and an empty one is not shown.
    first = { re [[^(vrf \S+$|ip(v6)? route )]] },
  },
}
