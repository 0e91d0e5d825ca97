---@type Platform
return {
  description = "Arista EOS",
  aliases = { "eos", "arista" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))*[>#]]=],
  quote = "\22",
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0", "terminal width 511" },
  errors = { re [[^% ?(Unavailable command|Cannot|Not supported|.* (is already assigned to|overlaps with) )]] },
  logs = { re [[^\[ *\d+\.\d{6}\] ]] }, -- the kernel's, on a console
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "show running-config",
    ends = re [[^end$]],
    volatile = { re [[^! Time:]] },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\(config[^)]*\)#$]],
    show = "do show running-config",
  },
  banner = { opens = re [[^banner (login|motd)$]], terminator = "EOF", ready = "Enter TEXT message" },
  save = { command = "write memory", done = "Copy completed successfully" },
  reboot = { command = "reload", unsaved = { { "Save? [yes/no", "no" } }, answers = { { "Proceed with reload? [confirm]", "y" } } },
  detect = { command = "show version", answer = "Arista" },
}
