---@type Platform
return {
  description = "Coriant Groove",
  aliases = { "coriantgroove" },
  evidence = "published",
  prompt = re [[(?P<name>\w+@[^\s>]*) ?>]],
  setup = { "set -f cli-config cli-columns 4000" },
  errors = { re [[^ERROR]] },
  config = { command = "show config | display commands", starts = re [[^(!|#|[a-z][\w-]* \S)]] },
  configure = { unsupported = true },
  logout = { commands = { "quit -f" } },
}
