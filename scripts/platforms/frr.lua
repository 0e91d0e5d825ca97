---@type Platform
return {
  description = "The vty of FRRouting and Quagga daemons",
  aliases = { "quagga", "zebra" },
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))?[>#]]=],
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0" },
  errors = { re [[^% ]], re [[^Can't (open|save|backup)]] },
  logs = { re [[^\d{4}/\d\d/\d\d \d\d:\d\d:\d\d\S* (\[\w+\] )?[A-Z0-9]+: ]] },
  config = {
    command = "show running-config",
    preamble = { re [[^Building configuration]], re [[^Current configuration:]] },
    ends = re [[^end$]],
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\)#$]],
    show = "do show running-config",
  },
  save = { command = "write memory", done = re [=[(?i)configuration saved|\[OK\]]=] },
  detect = { command = "show version", answer = re [[^(FRRouting|Quagga) ]], greeting = re [[this is (FRRouting|Quagga)]] },
}
