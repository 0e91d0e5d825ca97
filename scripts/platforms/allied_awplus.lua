---@type Platform
return {
  extends = "ios_like",
  description = "Allied Telesis AlliedWare Plus",
  aliases = { "awplus", "allied_telesis_awplus" },
  evidence = "published",
  errors = { re [[^% Can't ]] },
  configure = { show = "show running-config" },
  save = { command = "write memory", done = "[OK]" },
  reboot = { command = "reboot", answers = { { re [[(?i)reboot (system|the whole stack)\?]], "y" } } },
  detect = { command = "show version", answer = "AlliedWare Plus" },
}
