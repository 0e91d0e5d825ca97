---@type Platform
return {
  extends = "ios_like",
  description = "Cisco Small Business, Dell X-Series and other Radlan switches",
  aliases = { "ciscosmb", "cisco_s200", "cisco_s300", "cisco-sb", "ios-sb", "dellx", "linksyssrw" },
  evidence = "published",
  setup = { "terminal datadump", "terminal width 0", "terminal length 0" }, -- The 200 series knows only the last.
  errors = { re [[^% ?(bad parameter|missing mandatory|Wrong number)]] },
  config = {
    starts = re [[^(config-file-header|!|[a-z][\w-]* \S)]],
    ends = false,
    volatile = { re [[^sflow .* timeout (\d+)]] },
    secrets = { re [[^encrypted .*\b(?:key|md5|sha\S*|community) (\S+)]] },
  },
  configure = { enter = "configure" },
  banner = { opens = re [[^banner (?:exec|login|motd) (?P<delimiter>\^C|\S)]] },
  save = { command = "copy running-config startup-config", timeout = 100 },
  reboot = { command = "reload", unsaved = { { "haven't saved your changes", "y" } }, answers = { { "will reset the whole system", "y" } } },
  logout = { commands = { "exit", "exit" } },
  -- The older models print what Dell's PowerConnect does, so only their description tells.
  detect = { command = "show system", answer = re [[^System Description: +((S[FGX]|CBS|C1[23]00)\S* |.*\d-Port .*(Managed|Smart) Switch)]] },
}
