---@type Platform
return {
  extends = "ios_like",
  description = "HPE Aruba AOS-CX",
  aliases = { "aoscx" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[\w .:/@-]*)(\([^()]+\))?[>#]]=],
  login = { answers = { { "Enter switch number", "" } } },
  setup = { "no page" },
  errors = { re [[^% Command incomplete]], re [[^Cannot execute command]] },
  config = {
    starts = re [[^!Version ]],
    ends = false,
    secrets = { re [[\b(?:cipher|plain)text (\S+)]] },
  },
  configure = { show = "show running-config" },
  banner = { opens = re [[^banner (?:motd|exec) (?P<delimiter>\S)]] },
  save = { command = "write memory" },
  reboot = { command = "boot system", unsaved = { { "save the current configuration", "n" } }, answers = { { "Continue (y/n)", "y" } } },
  detect = { command = "show version", answer = re [[^(ArubaOS|AOS)-CX]] },
}
