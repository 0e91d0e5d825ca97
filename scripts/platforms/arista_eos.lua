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
  rollout = {
    signature = re [[^! (Command: show running-config|device: .*EOS)]],
    timers = {
      {
        probes = { { command = "show configuration sessions", rejects = "pendingCommitTimer" } },
        enter = "configure session {name}",
        commit = "commit timer {clock}",
        abort = { "abort" },
        max = 86340,
        keep = { "configure session {name} commit" },
        revert = { "configure session {name} abort" },
      },
    },
  },
  save = { command = "write memory", show = "show startup-config", done = "Copy completed successfully" },
  reboot = { command = "reload", unsaved = { { "Save? [yes/no", "no" } }, answers = { { "Proceed with reload? [confirm]", "y" } } },
  detect = { command = "show version", answer = "Arista" },
}
