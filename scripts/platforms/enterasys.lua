---@type Platform
return {
  description = "Enterasys SecureStack and Matrix",
  evidence = "published",
  prompt = re [[(?P<name>\w[^()]*)\((su|rw|ro)\)->]],
  pagers = { { re [[--More--.*]], " " } }, -- "set length" is saved with the configuration.
  errors = { re [[^Error:]] },
  config = {
    command = "show config",
    preamble = { re [[^(This command shows|Use ')]] },
    starts = re [[^begin]],
    ends = re [[^end\s*$]],
    secrets = { re [[^set snmp community (\S+)]], re [[^set (?:radius|tacacs) server \d+ \S+ \d+ (\S+)]], re [[ (:[0-9a-f]{16,}:)]] },
  },
  configure = { negation = "clear" },
  save = { command = "save config" },
  detect = { greeting = re [[\((su|rw|ro)\)->]] },
}
