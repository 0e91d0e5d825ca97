---@type Platform
return {
  description = "Cisco UCS Manager and FXOS",
  aliases = { "ucs", "fxos" },
  evidence = "published",
  prompt = re [[(?P<name>\w[\w.@-]*)( /[\w/-]+)?\*? ?#]], -- with the scope, and a star for pending edits
  setup = { "terminal length 0" },
  errors = { re [[^Error: ]] },
  config = {
    command = "show configuration all | no-more",
    starts = re [[^\s*(scope|enter) \S]],
    secrets = { re [[^\s*set (?:snmp community|community|key) ("(?:[^"\\]|\\.)*"|\S+)]] },
  },
  configure = { unsupported = true },
  detect = { command = "show version", answer = re [[^(System version: \d|UCSM:)]], greeting = re [[Cisco UCS .*Fabric Interconnect]] },
}
