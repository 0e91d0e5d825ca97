---@type Platform
return {
  description = "Garderos routers (GRS)",
  aliases = { "garderos_grs" },
  evidence = "recording",
  prompt = re [[(?P<name>\w[\w.-]*)(\([^()]+\))?#]],
  errors = { re [[^Unknown command '\S+'\.$]] },
  config = {
    command = "show configuration running",
    starts = re [[^[a-z][\w.-]*=]],
    secrets = { re [[^[\w.-]*\.(?:password|secret|key|psk|pin|community\.\d+\.name)=(.+)]], re [[=(\{enc\d\}.+)]] },
  },
  configure = { unsupported = true }, -- It commits only after the mode is left.
  save = { command = "write startup-configuration", done = "persistently saved" },
  detect = { command = "show system version", answer = "(Garderos;" },
}
