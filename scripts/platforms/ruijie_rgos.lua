---@type Platform
return {
  extends = "ios_like",
  description = "Ruijie RGOS",
  aliases = { "rgos", "ruijie_os" },
  evidence = "published",
  setup = { "terminal length 0", "terminal width 256" },
  configure = { show = "show running-config" },
  save = { command = "write", done = "[OK]" },
  reboot = { command = "reload", answers = { { re [[Reload system\?|with reload\?]], "y" } } },
  detect = { command = "show version", answer = re [[^System description +: .*Ruijie|^System software version +: .*RGOS]] },
}
