---@type Platform
return {
  extends = "ios_like",
  description = "Casa Systems CMTS",
  aliases = { "casa" },
  evidence = "published",
  setup = { "page-off" },
  config = {
    starts = re [[^(!|#|[a-z][\w-]* \S)]],
    ends = false,
    secrets = { re [[^snmp comm-tbl (\S+) (\S+)]] },
  },
  configure = { enter = "config", show = false },
  logout = { commands = { "logout" } },
  detect = { command = "show version", answer = re [[^Running Image: SMM]] },
}
