---@type Platform
return {
  description = "Juniper NetScreen and SSG (ScreenOS)",
  aliases = { "screenos", "netscreen" },
  evidence = "published",
  prompt = re [[(?P<name>\w[\w.:-]*)(\([^()]+\))*->]],
  -- "set console page 0" would change the configuration, so the pager is answered.
  errors = { re [[\^-+(unknown keyword|command not completed|[Ii]nvalid)]], re [[^Failed command]] },
  config = {
    command = "get config",
    preamble = { re [[^Total Config size]] },
    starts = re [[^Total Config size]],
    secrets = { re [[\b(?:preshare|set snmp community|set admin name) ("(?:[^"\\]|\\.)*"|\S+)]], re [[^set snmp host ("(?:[^"\\]|\\.)*"|\S+)]] },
  },
  configure = { negation = "unset" },
  save = { command = "save config" },
  reboot = { command = "reset", unsaved = { { "Configuration modified, save?", "n" } }, answers = { { "System reset, are you sure?", "y" } } },
  logout = { answers = { { "Configuration modified, save?", "n" } } },
  detect = { command = "get system", answer = re [[^Product Name: (NetScreen|SSG|ISG)]], greeting = "Remote Management Console" },
}
