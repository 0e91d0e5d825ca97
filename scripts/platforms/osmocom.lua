---@type Platform
return {
  extends = "ios_like",
  description = "The vty of Osmocom daemons, such as OsmoSTP and OsmoBSC",
  aliases = { "osmo" },
  evidence = "program",
  errors = { re [[^% ]], re [[^(Invalid |Error |Can't |Cannot |Unable to |Failed to )]] },
  save = { command = "write memory", done = "Configuration saved to" },
  detect = { command = "show version", answer = re [[^(Osmo[\w-]+|OpenBSC) \S+ \(]], greeting = re [[^Welcome to the (Osmo[\w-]+|OpenBSC) ]] },
}
