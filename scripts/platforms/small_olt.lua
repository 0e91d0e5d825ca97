---@type Platform
return {
  extends = "ios_like",
  description = "V-SOL, Uplink and similar small OLTs",
  aliases = { "vsololt", "uplinkolt", "optilink_eolt11444" },
  evidence = "recording",
  pagers = { { re [[.+(?P<pager> --More--)]], " " } }, -- It may stop in the middle of a line.
  errors = { re [[^% ?(Command incomplete|There is no matched command)]] },
  logs = { re [[\d{4}/\d\d/\d\d \d\d:\d\d:\d\d {2,}\S]] }, -- They cannot be turned off.
  config = {
    enter = "configure terminal", -- Its show commands work only there.
    leave = "end",
    starts = re [[^Current configuration]],
    ends = false,
    secrets = { re [[\b(?:shared_key|(?:admin|user)_control enable \S+) (\S+)]] },
  },
  configure = { show = "show running-config" },
  logout = { commands = { "exit", "exit" } },
  detect = { greeting = re [[this is [eg]pon olt platform]] },
}
