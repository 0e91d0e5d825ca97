---@type Platform
return {
  description = "Ciena SAOS 6 and 8",
  aliases = { "saos" },
  evidence = "published",
  prompt = re [[(?P<name>\w[\w.-]*)\*?>]], -- A star marks unsaved changes.
  setup = { "system shell session set more off" },
  errors = { re [[^(SHELL PARSER FAILURE|ERROR:)]] },
  logs = { re [[Waiting for (accounting|authorization)]] },
  config = {
    command = "configuration show",
    starts = re [[^!]],
    volatile = { re [[^! (?:Created|On terminal): ]] },
    secrets = { re [[^snmp .* community (\S+)]], re [[^(?:radius|tacacs) .*\bkey (\S+)]] },
  },
  configure = { negation = false },
  save = { command = "configuration save" },
  reboot = { command = "chassis reboot now" },
  detect = { command = "software show", answer = re [[Running Package +: (rel_)?saos]] },
}
