---@type Platform
return {
  description = "The U-Boot boot loader",
  aliases = { "u-boot" },
  evidence = "program",
  prompt = re [[=>|(?P<name>[\w(][\w ()@.-]{0,30}?) ?(=>|>>?|#)]], -- Each board's maker chooses one.
  special = "\t",
  blank = " ",
  repeats = true,
  login = { countdowns = { { re [[(?i)(hit|press) (any key|\W?space\W?) to (stop|abort|interrupt) (the )?auto-?boot]], " " } } },
  errors = {
    re [[^(## Error|ERROR\b|Unknown command '|syntax error|Wrong Image (Format|Type)|Bad Linux .* magic)]],
    re [[^(\*\* (Bad|Unable|Invalid|No|File not found|Unrecognized)|Failed to load) ]],
    re [[^Usage:$]], -- wrong arguments
  },
  save = { command = "saveenv", done = re [[\b(OK|done)\b]] },
  reboot = { command = "reset" },
  transfer = "uboot",
  logout = { commands = {} },
  -- Its refusal names it: "show" is short for "showvar", if it has that. Its own "version" would make a Cisco router call a host of that name.
  detect = { command = "show version", answer = re [[^(## Error: "version" not defined|Unknown command 'show' - try 'help')]] },
}
