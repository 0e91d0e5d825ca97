---@type Platform
return {
  extends = "ios_like",
  description = "Coriant and Tellabs 8600",
  aliases = { "coriant8600" },
  evidence = "published",
  setup = { "terminal more off" },
  config = { command = "show run", starts = re [[^(!|#|[a-z][\w-]* \S)]], ends = false },
  configure = { unsupported = true },
}
