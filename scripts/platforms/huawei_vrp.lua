---@type Platform
return {
  description = "Huawei VRP 5 and 8",
  aliases = { "huawei", "huawei_vrpv8", "vrp" },
  evidence = "published",
  prompt = re [=[(HRP_[AMS])?[<\[][~*]?(?P<name>\w[^<>\[\]]*)[>\]]]=],
  erase = "\24", -- Ctrl-X
  login = { answers = { { re [=[Change now\? ?\[Y/N\]]=], "n" }, { re [=[security risks?.*\[Y/N\]]=], "n" } } },
  enable = { command = "super" },
  setup = { "screen-length 0 temporary" },
  errors = { re [[^Error:]] },
  logs = { re [[#?[A-Z][a-z][a-z] +\d+ \d{4} \d\d:\d\d:\d\d\S*( DST)? \S+ (%%\d\d)?\w+/\d/]] },
  config = {
    command = "display current-configuration",
    preamble = { re [[^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d]] },
    ends = re [[^return$]],
    volatile = { re [[^!(?:Last configuration was|Time:)]] },
    secrets = {
      re [[\b(?:irreversible-)?cipher (\S+)]],
      re [[(%\^%#\S+%\^%#|%@%@\S+%@%@|%\$%\$\S+%\$%\$)]],
      re [[\bsecurityname (?:cipher )?(\S+)]],
      re [[\b(?:authentication|privacy)-mode (?:md5|sha\S*|hmac\S*|\S*des\S*|aes\S*) (?:\d+ )?(?:(?:cipher|simple|plain) )?(\S+)]],
    },
  },
  configure = {
    enter = "system-view",
    leave = "return",
    prompt = re [=[\]$]=],
    commit = "commit",
    commit_when = re [[\[\*]], -- VRP 8 marks what is not committed; VRP 5 applies at once.
    abort = { "return" },
    abort_answers = { { re [[(?i)uncommitted.*\]:?$]], "n" } },
    pending = "display configuration candidate",
    show = "display current-configuration",
    negation = "undo",
  },
  banner = { opens = re [[^ ?header (?:login|shell) information (?P<delimiter>[^\w\s])]], ready = "quit with the character" },
  rollout = {
    signature = re [[^(!Software Version V\d|\[V\d{3}R\d{3})]],
    undo = { "rollback configuration last 1" }, -- Version 5 refuses it, and then the commands are computed.
    undo_answers = { { re [[(?i)(revert|roll).*\[Y/N\]:?$]], "y" } },
    saved = "display saved-configuration",
    timers = {
      {
        probes = { { command = "system-view", wants = re [[^(HRP_[AMS])?\[~]] } }, -- only where edits wait for a commit
        commit = "commit trial {seconds}",
        max = 65520,
        held = true,
        keep = { "commit" },
        revert = { "abort trial" },
      },
      {
        probes = { { command = "display schedule reboot", rejects = "will reboot", optional = true } },
        arm = { "schedule reboot delay {minutes}" },
        armed = { { command = "display schedule reboot", wants = "will reboot", optional = true } },
        answers = { { re [[(?i)save.*\[Y/N\]:?$]], "n" }, { re [[(?i)confirm\? ?\[Y/N\]:?$]], "y" } },
        reboots = true,
        keep = { "undo schedule reboot" },
      },
    },
  },
  save = { command = "save", show = "display saved-configuration", done = "success", timeout = 100 },
  reboot = {
    command = "reboot",
    unsaved = { { re [[will be saved to the next startup]], "n" } },
    answers = { { re [[System will reboot! Continue ?\?]], "y" } },
  },
  logout = { commands = { "quit" } },
  detect = { command = "display version", answer = re [[Huawei Versatile Routing|^VRP \(R\)]] },
}
