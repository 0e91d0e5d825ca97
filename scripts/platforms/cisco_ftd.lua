-- Its manager owns the configuration, so the command line only shows it, with its keys hidden.
---@type Platform
return {
  description = "Cisco Firepower Threat Defense",
  aliases = { "firelinuxos" },
  evidence = "recording",
  prompt = ">",
  errors = { re [[^(Syntax error:|ERROR:)]] },
  config = {
    command = "show running-config all",
    ends = re [[^: end$]],
    volatile = { re [[^: (?:Saved|Written by)]], re [[^Cryptochecksum:]] },
  },
  configure = { unsupported = true },
  reboot = { command = "reboot", answers = { { "Please enter 'YES' or 'NO'", "YES" } } },
  detect = { command = "show version", answer = re [[^Model +: Cisco .*Threat Defense]], greeting = re [[^Cisco .*Threat Defense]] },
}
