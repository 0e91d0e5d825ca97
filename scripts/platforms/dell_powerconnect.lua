---@type Platform
return {
  description = "Dell PowerConnect",
  aliases = { "powerconnect", "smc" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[\w .+-]*)(\([^()]+\))?[>#]]=],
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal datadump", "terminal length 0" }, -- Each series knows one of them.
  errors = { re [[^Command not found]], re [[^% ?(bad parameter|missing mandatory|Wrong number)]] },
  logs = { re [[<\d+> +[A-Z][A-Za-z]{2} +\d+ \d\d:\d\d:\d\d ]] },
  config = {
    command = "show running-config",
    starts = re [[^(!|configure$|[a-z][\w-]* \S)]], -- a comment or a command, as a remark is not
    volatile = { re [[^sflow .* timeout (\d+)]] },
  },
  configure = {
    enter = "config",
    leave = "end",
    prompt = re [[\)#$]],
    show = "do show running-config",
  },
  save = { command = "copy running-config startup-config", show = "show startup-config", timeout = 100 },
  reboot = {
    command = "reload",
    unsaved = { { re [[(unsaved changes|haven't saved your changes)\. Are you sure you want to continue]], "y" }, { "save them now?", "n" } },
    answers = { { "Are you sure you want to reload the stack?", "y" }, { "This command will reset the whole system", "y" } },
  },
  logout = { commands = { "exit", "logout" } },
  detect = { command = "show system", answer = "PowerConnect" },
}
