---@type Platform
return {
  extends = "ios_like",
  description = "Vitesse and Microsemi switches, such as ComNet's and Axis's",
  aliases = { "comnetms", "axis" },
  evidence = "published",
  setup = { "terminal length 0", "terminal width 0" },
  config = { secrets = { re [[\bpassword (?:un)?encrypted (\S+)]], re [[^snmp-server community v2c (\S+)]] } },
  save = { command = "copy running-config startup-config" },
  reboot = { command = "reload cold" },
  detect = { command = "show version", answer = re [[^Previous Restart +: ]] },
}
