---@type Platform
return {
  description = "Cisco NX-OS",
  aliases = { "nxos", "cisco-nx", "ios-nx" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))*[>#]]=],
  quote = "\22",
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0", "terminal width 511" },
  errors = { re [[^(ERROR:|Syntax error while parsing|Invalid .* marker)]] },
  logs = { re [[^\[ *\d+\.\d{6}\] ]] }, -- the kernel's, on a console
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "show running-config",
    starts = re [[^!Command: show running-config]],
    volatile = { re [[^!(?:Time:|Running configuration last done at|No configuration change since)]] },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\(config[^)]*\)#$]],
    show = "show running-config",
  },
  banner = { opens = re [[^banner (?:motd|exec) (?P<delimiter>\^C|\S)]], ready = "Enter TEXT message" },
  rollout = {
    signature = re [[^!Command: show running-config]],
    checkpoint = { make = "checkpoint {name}", revert = "rollback running-config checkpoint {name}", drop = "no checkpoint {name}" },
  },
  save = { command = "copy running-config startup-config", show = "show startup-config", done = "Copy complete", timeout = 100 },
  reboot = {
    command = "reload",
    unsaved = { { re [[unsaved configuration.*This command will reboot the system]], "y" } },
    answers = { { "This command will reboot the system", "y" } },
  },
  detect = { command = "show version", answer = re [[Nexus Operating System|NX-OS]] },
}
