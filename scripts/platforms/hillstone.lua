---@type Platform
return {
  extends = "ios_like",
  description = "Hillstone StoneOS",
  aliases = { "stoneos", "hillstone_stoneos" },
  evidence = "published",
  enable = false,
  errors = { re [[\^-+(unrecognized keyword|incomplete command|ambiguous)]], re [[^Error: ]] },
  config = {
    command = "show configuration running",
    preamble = { re [[^Running configuration:]] },
    starts = re [[^(Building configuration|Running configuration|Version \d)]],
    ends = false,
    secrets = { re [[\b(?:pre-share|community) ("(?:[^"\\]|\\.)*"|\S+)]] },
  },
  configure = { enter = "configure", show = "show configuration running" },
  save = { command = "save all" },
  reboot = { command = "reboot", unsaved = { { "modified. Save?", "n" } }, answers = { { "System reboot, are you sure?", "y" } } },
  detect = { command = "show version", answer = "Hillstone StoneOS" },
}
