---@type Platform
return {
  extends = "ios_like",
  description = "OneAccess and Ekinops OneOS",
  aliases = { "oneos", "ekinops_ek360" },
  evidence = "published",
  setup = { "term len 0" },
  errors = { re [[^(Syntax error|syntax error:|Error:)]] },
  config = { starts = re [[^(Building|Current) configuration|^(!|[a-z][\w-]* \S)]], ends = false, secrets = { re [[^snmp set-(?:read|write)-community ("(?:[^"\\]|\\.)*"|\S+)]] } },
  configure = { prompt = re [[\)#$|\(.*conf.*\)>$]], show = false },
  save = { command = "write mem" },
  detect = { command = "show version", answer = re [[(?i)^Software version +: .*OneOS]] },
}
