---@type Platform
return {
  extends = "ios_like",
  description = "Arris C4 and E6000 CMTS",
  aliases = { "c4cmts", "arris_cer" },
  evidence = "published",
  config = {
    starts = re [[^(!|#|[a-z][\w-]* \S)]],
    ends = false,
    secrets = { re [[\b(?:encrypted-password|cable authstring|snmp-server community) ("(?:[^"\\]|\\.)*"|\S+)]], re [[\btacacs.* key ("(?:[^"\\]|\\.)*"|\S+)]] },
  },
  configure = { enter = "configure", show = false },
  save = { command = "write memory" },
  detect = { command = "show version", answer = re [[\bC(ER|MTS)_V\d]] },
}
