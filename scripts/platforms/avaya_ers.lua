---@type Platform
return {
  extends = "ios_like",
  description = "Nortel, Avaya and Extreme ERS (BayStack)",
  aliases = { "boss", "extreme_ers" },
  evidence = "published",
  login = { answers = { { "Enter Ctrl-Y to begin", "\25" }, { "ommand Line Interface...", "c" } } },
  setup = false, -- The terminal's length is saved with the configuration.
  pagers = { { re [[-+More \(q=Quit, space/return=Continue\)-+]], " " } },
  errors = { re [[^% Cannot modify]] },
  config = {
    preamble = { re [[^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d]] },
    starts = re [[^! Embedded ASCII Configuration Generator]],
    ends = false,
    volatile = { re [[^! clock set]] },
    secrets = {
      re [[^(?:radius|tacacs)[ -]server .*\bkey ("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^(?:cli password (?:\w+ )?read-\w+|username "[^"]*") ("(?:[^"\\]|\\.)*"|\S+)]],
    },
  },
  configure = { show = "show running-config" },
  save = { command = "save config" },
  reboot = { command = "boot", answers = { { "Reboot the unit(s)", "y" } } },
  logout = { commands = { "logout" } },
  detect = { command = "show sys-info", answer = re [[^sysDescr: .*(Ethernet (Routing )?Switch|BayStack)]], greeting = "Enter Ctrl-Y to begin" },
}
