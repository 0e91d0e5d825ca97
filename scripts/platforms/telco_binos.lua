---@type Platform
return {
  extends = "ios_like",
  description = "Telco Systems BiNOS",
  aliases = { "telco", "telcosystems_binos" },
  evidence = "published",
  config = { starts = re [[^!]], ends = false },
  configure = { show = false },
  detect = { command = "show version", answer = "BiNOS" },
}
