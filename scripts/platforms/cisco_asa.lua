---@type Platform
return {
  description = "Cisco ASA, one context at a time",
  aliases = { "asa" },
  prompt = re [=[(?P<name>\w[^\s()#>/]*)[^\s()#>]*(\([^()]+\))?[>#]]=],
  quote = "\22",
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal pager 0" }, -- The width can be set only by changing the configuration.
  errors = { re [[^ERROR:]] },
  config = {
    command = "more system:running-config", -- show running-config hides the keys.
    ends = re [[^: end$]],
    restless = { re [[^: (?:Saved|Written by)]], re [[^Cryptochecksum:]] },
  },
  configure = { enter = "configure terminal", leave = "end", prompt = re [[\)#$]] },
  save = { command = "write memory", done = "[OK]" },
  detect = { command = "show version", answer = "Adaptive Security Appliance" },
}
