---@type Platform
return {
  extends = "ios_like",
  description = "IP Infusion OcNOS",
  aliases = { "ocnos" },
  evidence = "published",
  errors = { re [[^%% ]] },
  config = { volatile = { re [[^! Last configuration change]] } },
  -- Releases before 4 apply each line at once and know no commit; extend this with commit = false.
  configure = { commit = "commit", abort = { "abort transaction" }, pending = "show transaction current" },
  save = { command = "write" },
  logout = { commands = { "disable", "logout" } },
  detect = { command = "show version", answer = "OcNOS" },
}
