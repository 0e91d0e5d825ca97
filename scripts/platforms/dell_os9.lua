---@type Platform
return {
  extends = "ios_like",
  description = "Dell OS9 and Force10 FTOS",
  aliases = { "dnos", "ftos", "dell_dnos9", "dell_force10", "dnos9", "force10" },
  evidence = "published",
  config = {
    preamble = { re [[^Current Configuration]] },
    volatile = { re [[^! (?:Last configuration change|Startup-config last updated)]] },
    secrets = { re [[\b(?:enable restricted|authentication-type simple)(?: \d)? (\S+)]] },
  },
  banner = { opens = re [[^banner (?:motd|login|exec) (?P<delimiter>\^C|[^\w\s])]] },
  save = { command = "write memory" },
  reboot = { command = "reload", unsaved = { { "Save? [yes/no]", "no" } }, answers = { { "Proceed with reload", "yes" } } },
  detect = { command = "show version", answer = "Real Time Operating System Software" },
}
