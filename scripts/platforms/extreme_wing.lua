---@type Platform
return {
  extends = "ios_like",
  description = "Motorola, Zebra and Extreme WiNG",
  aliases = { "mtrlrfs" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[\w.@-]*)(\([^()]+\))?\*?[>#]]=], -- A star marks unsaved changes.
  config = { secrets = { re [[\b(?:psk|md5|des) [012] (\S+)]], re [[^\s*snmp-server community [02] (\S+)]] } },
  configure = { prompt = re [[\)\*?#$]], show = "show running-config", commit = "commit", abort = { "revert" } },
  save = { command = "write memory", done = "[OK]" },
  reboot = { command = "reload", unsaved = { { "Save current configuration", "n" } }, answers = { { "will be rebooted, do you want to continue", "y" } } },
  logout = { answers = { { re [[(?i)save.*\?]], "n" } } },
  detect = { command = "show version", answer = re [[^(AP|RFS|NX|VX)\w+ version \d]] },
}
