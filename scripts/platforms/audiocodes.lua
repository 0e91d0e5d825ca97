---@type Platform
return {
  extends = "ios_like",
  description = "AudioCodes Mediant, 6.6 and later",
  aliases = { "audiocode_66", "audiocode_72" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[\w .@-]*)(\([^()]+\))?\*?[>#]]=], -- A star marks changes that need a restart.
  setup = false, -- The height of the window is part of the configuration.
  config = {
    starts = re [[^(# Running Config|configure )]],
    ends = false,
    secrets = { re [[\b(?:r[ow]-community-string \d+|community-string|shared-secret) ("(?:[^"\\]|\\.)*"|\S+)]] },
  },
  -- A change names its own section, such as "configure voip".
  configure = { enter = false, leave = "exit", prompt = re [[\)\*?#$]], show = false },
  save = { command = "write" },
  reboot = { command = "reload without-saving" },
  detect = { command = "show system version", answer = re [[^;Board: ]] },
}
