---@type Platform
return {
  description = "Cisco ASA, one context at a time",
  aliases = { "asa" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>/]*)[^\s()#>]*(\([^()]+\))?[>#]]=],
  quote = "\22",
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal pager 0" }, -- The width can be set only by changing the configuration.
  errors = { re [[^ERROR:]] },
  config = {
    command = "more system:running-config", -- show running-config hides the keys.
    otherwise = "show running-config", -- A context has no "more system:".
    placeholders = { re [[(key|community|secret) \*{5}]] },
    warnings = { { re [[^ASA Version \S+ <(context|system)>]], "this is one context of the ASA; platform cisco_asa_contexts stores them all" } },
    ends = re [[^: end$]],
    volatile = { re [[^: (?:Saved|Written by)]], re [[^Cryptochecksum:]] },
    secrets = { re [[^\s*radius-common-pw (\S+)]] },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\)#$]],
    show = "show running-config",
  },
  blocks = { { opens = re [[^\s*certificate (?:ca )?[0-9A-Fa-f]+$]], terminator = "quit", ready = "Enter the certificate" } },
  save = { command = "write memory", show = "show startup-config", done = "[OK]" },
  reboot = { command = "reload", unsaved = { { "Save? [Y]es/[N]o", "n" } }, answers = { { "Proceed with reload? [confirm]", "y" } } },
  detect = { command = "show version", answer = "Adaptive Security Appliance" },
}
