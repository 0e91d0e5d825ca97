---@type Platform
return {
  extends = "ios_like",
  description = "Zyxel managed switches",
  aliases = { "zynos", "zynoscli", "zynosgs", "zynosmgs", "zyxel_os" },
  evidence = "published",
  login = { username = { "name(1-32 chars):" }, password = { "Password(1-32 chars):" } }, -- the MGS series
  setup = false,
  pagers = { { re [[-- ?more ?--, next page: Space.*]], " " } },
  config = {
    starts = re [[^\s*(Building configuration|Current configuration|!|; )]],
    ends = false,
    volatile = { re [[^! System Up Time]] },
    secrets = { re [[^snmp-server (?:get|set|trap)-community (\S+)]] },
  },
  configure = { enter = "configure", leave = "exit", show = false },
  save = { command = "write memory" },
  detect = { command = "show version", answer = "ZyNOS", greeting = re [[(?i)Copyright .*ZyXEL]] },
}
