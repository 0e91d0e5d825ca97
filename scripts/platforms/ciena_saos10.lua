---@type Platform
return {
  extends = "ciena_saos",
  description = "Ciena SAOS 10",
  aliases = { "saos10" },
  evidence = "recording",
  setup = { "set session more off" },
  config = { command = "show running config", starts = re [[^(!|[a-z][\w-]* \S)]] },
  configure = { unsupported = true },
  save = false,
  reboot = false,
  detect = { command = "show software", answer = re [[\| saos-10-]], greeting = re [[^SAOS 10 ]] },
}
