---@type Platform
return {
  description = "HP ProCurve and ArubaOS-Switch",
  aliases = { "aruba_procurve", "aruba_osswitch", "procurve", "hp" },
  evidence = "published",
  prompt = re [=[(tty=\w+ )?(?P<name>\w[\w .+-]*)(\([^()]+\))?[>#]]=],
  login = { answers = { { "Enter switch number to connect to", "" } } },
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "no page", "terminal width 511" },
  errors = { re [[^(Invalid|Ambiguous|Incomplete) input:]], re [[^(Not authorized|Module not present)]] },
  logs = { re [[^[IWMDE] \d\d/\d\d/\d\d \d\d:\d\d:\d\d ]] },
  config = {
    command = "show running-config",
    max_width = 1920,
    preamble = { re [[^Running configuration:]] },
    starts = re [[^(Running configuration:|; )]],
    secrets = {
      re [[^password \w+ (?:user-name \S+ )?(?:sha\S*|plaintext) ("[^"]*"|\S+)]],
      re [[^encrypted-password \w+ (?:user-name \S+ )?("(?:[^"\\]|\\.)*"|\S+)]],
      re [[\b(?:encrypted-key|key-value) ("(?:[^"\\]|\\.)*"|\S+)]],
    },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\)#$]],
    show = "show running-config",
  },
  banner = { opens = re [[^banner (?:motd|exec) (?P<delimiter>[^\w\s"])]], ready = "Enter TEXT message" },
  rollout = {
    signature = re [[^; \S+ Configuration Editor]],
    saved = "show config",
    saved_differs = { re [[^Startup configuration:]] },
    timers = {
      {
        arm = { "reload after {minutes}" },
        answers = { { re [[save current configuration.*y/n]], "n" }, { re [[want to continue.*y/n]], "y" } },
        reboots = true,
        keep = { "no reload" },
      },
    },
  },
  save = { command = "write memory", show = "show config" },
  reboot = {
    command = "reload",
    unsaved = { { "Do you want to save current configuration", "n" } },
    answers = { { re [[will be rebooted.*[Dd]o you want to continue]], "y" } },
  },
  logout = { commands = { "logout" }, answers = { { re [[log out.*y/n]], "y" }, { re [[save.*y/n]], "n" } } },
  detect = { command = "show version", answer = "Image stamp:", greeting = re [[ProCurve|Hewlett.Packard]] },
}
