---@type Platform
return {
  description = "Alcatel-Lucent OmniSwitch, AOS 6 to 8",
  aliases = { "aos", "aos7" },
  evidence = "published",
  prompt = re [=[->|(?P<name>\w[\w.@-]*) ?-?[>#]]=],
  errors = { re [[^ERROR:]] },
  pagers = { { re [=[More\? \[next screen <sp>.*\]]=], " " } },
  config = {
    command = "show configuration snapshot",
    preamble = { re [[^Please wait]] },
    starts = re [[^! [A-Z][\w /-]*:]], -- the heading of a section, such as "! Chassis:"
    secrets = {
      re [[^aaa \S+-server .*\b(?:hash-)?key ("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^snmp community[ -]map (?:hash-key )?("(?:[^"\\]|\\.)*"|\S+) user]],
      re [=[^snmp station \S+ (?:\d+ )?("(?:[^"\\]|\\.)*"|\S+) v[12]]=],
    },
  },
  save = { command = "write memory flash-synchro", timeout = 180 },
  detect = { command = "show system", answer = re [[Description: +Alcatel-Lucent]] },
}
