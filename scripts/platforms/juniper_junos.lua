---@type Platform
return {
  description = "Juniper Junos",
  aliases = { "juniper", "junos", "jlocal", "juniper-cdb", "juniper-srx", "junos-evo" },
  evidence = "recording",
  prompt = re [=[(?P<name>[\w.-]+(@[\w.:-]+)?)[>#]]=],
  status = { re [[^(\{\w+(:\w+)?\})?(\[edit.*\])?$]] },
  quote = "\22",
  login = { answers = { { re [[^root@\S* ?%$|^root@\S*:\S+ #$]], "cli" } } }, -- root lands in a shell.
  setup = { "set cli complete-on-space off", "set cli screen-length 0", "set cli screen-width 511" },
  errors = { re [[^(syntax error|unknown command|error:|missing (mandatory )?argument|invalid (numeric )?value|permission denied)]], re [[^'.*' is ambiguous|is not within range]] },
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "show configuration | display omit",
    placeholders = { re [[/\* (ACCESS-DENIED|SECRET-DATA) \*/]] }, -- where the account lacks a permission
    starts = re [[^## Last |[;{]$]],
    volatile = { re [[^## Last (?:commit|changed):]] },
    secrets = {
      re [["(\$(?:\d|sha1)\$[^"]*)"]],
      re [[^\s+(?:community|trap-group) ("(?:[^"\\]|\\.)*"|\S+?)(?: \{|;)$]],
      re [[^set (?:groups \S+ )?snmp (?:community|trap-group) ("(?:[^"\\]|\\.)*"|\S+)]], -- A trap's community is the name of its group.
      re [["([^"]*)"; ## SECRET-DATA]],
      re [[\bcommunity-name ([^\s;]+)]],
      re [[\bmd5 \d+ key (?:"((?:[^"\\]|\\.)*)"|([^\s;]+))]],
    },
    -- No line marks the end, but the braces must balance.
    check = "braces",
  },
  configure = {
    enter = "configure exclusive", -- so that nobody else's edits are committed or lost
    leave = "exit configuration-mode",
    prompt = re [[#$]],
    commit = "commit",
    committed = "commit complete",
    abort = { "top", "rollback 0" },
    pending = "show | compare",
    shared = true,
    modified = { "has been changed but not committed" },
    show = "show | display set",
    negation = "delete",
    traceless = { re [[^(edit|top|up|exit|run|insert|rename|copy|annotate|activate|deactivate|load|rollback|replace|wildcard|status|show)\b]] },
  },
  rollout = {
    signature = re [[^## Last (commit|changed): ]],
    undo = { "configure exclusive", "rollback 1", "commit" },
    timers = {
      {
        commit = "commit confirmed {minutes}",
        committed = "automatically rolled back in",
        keep = { "configure exclusive", "commit" },
        revert = { "configure exclusive", "rollback 1", "commit" },
      },
    },
  },
  save = { automatic = true },
  reboot = { command = "request system reboot", answers = { { re [[Reboot the system ?\?]], "yes" } } },
  detect = { command = "show version", answer = re [[JUNOS|Junos:]], greeting = re [[^--- JUNOS |^root@\S*:RE:\d+%]] },
  tree = {
    style = "braces",
    ignored = { re [[^version \S+$]] },
    sections = {
      re [[^(?:from-zone \S+ to-zone|unit|family|term|policy-statement|prefix-list|filter|group|neighbor|area|user|route|host|file|policy|rule|rule-set|security-zone) \S+]],
    },
    subsections = { re [[^(interfaces|vlans|routing-instances|groups|name-server|(source|destination)-address)$]] },
    replaces = {
      re [[(?s)^([^"]* (?:host-name|domain-name|time-zone|description|location|contact|message|encrypted-password|authentication-key|secret|uid|full-name)) (?:".*"|\S+)$]],
      re [[^([^"]* (?:mtu|speed|vlan-id|native-vlan-id|interface-mode|port-mode|l3-interface|router-id|autonomous-system|peer-as|local-address|instance-type)) \S+$]],
      re [[^(system login user \S+ class|snmp community \S+ authorization|(?:.* )?bgp group \S+ type|[^"]* (?:then|interface \S+) (?:metric|local-preference)) \S+$]],
    },
    ordered = {
      re [[\b(?:policy-statement|filter) \S+ (term \S+)]],
      re [[\bsecurity (?:policies (?:global|from-zone \S+ to-zone \S+)|nat \S+ rule-set \S+) ((?:policy|rule) \S+)]],
      re [[\b(?:import|export|input-list|output-list|apply-groups|authentication-order) (\S+)$]],
    },
  },
}
