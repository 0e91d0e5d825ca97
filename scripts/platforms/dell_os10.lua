---@type Platform
return {
  description = "Dell SmartFabric OS10",
  aliases = { "os10", "dnos10" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))?[>#]]=],
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0" },
  logs = { re [[<\d+>1 \d{4}-\d\d-\d\dT\d\d:]], re [[^\[ *\d+\.\d{6}\] ]] },
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "show running-configuration",
    starts = re [[^! Version]],
    volatile = { re [[^! Last configuration change at]] },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\(conf[^)]*\)#$]],
    show = "do show running-configuration",
  },
  banner = { opens = re [[^banner (?:motd|login) (?P<delimiter>\^C|[^\w\s])]] },
  save = { command = "copy running-configuration startup-configuration", show = "show startup-configuration" },
  reboot = { command = "reload", unsaved = { { "Save? [yes/no]", "no" } }, answers = { { "Proceed to reboot the system?", "yes" } } },
  logout = { commands = { "exit", "exit" } },
  detect = { command = "show version", answer = "OS10" },
}
