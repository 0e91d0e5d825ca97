---@type Platform
return {
  description = "AudioCodes MediaPack and Mediant with the command shell",
  aliases = { "audiocodesmp", "audiocode_shell" },
  evidence = "published",
  prompt = re [[/[\w/]*>]],
  config = {
    enter = "conf",
    leave = "..",
    command = "cf get",
    preamble = { re [=[^[^;\[]]=] },
    starts = re [[^;\*{5}]],
    ends = re [[^; End of INI file]],
    trailer = { re [[^[^=]*$]] }, -- its list of commands
    secrets = { re [[(?i)^\w*(?:password|secret|communitystring)\w* = (.+)]] },
  },
  configure = { unsupported = true },
  save = { command = "SaveConfiguration" },
  reboot = { command = "ReSetDevice" },
  detect = { greeting = re [[^/>]] },
}
