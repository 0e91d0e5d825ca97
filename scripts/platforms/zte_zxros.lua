---@type Platform
return {
  description = "ZTE ZXROS",
  aliases = { "zte", "zteolt", "zxros" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))?[>#]]=],
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0" },
  errors = { re [[^%Code \d+]] },
  notices = { re [[^(An alarm|A notification) \d+ .*(occurred|cleared) at ]] },
  config = {
    command = "show running-config", -- Some models end it with "end", and some with nothing.
    starts = re [[^(!|Building configuration|[a-z][\w-]* \S)]],
    preamble = { re [[^Building configuration]] },
    volatile = { re [[^timestamp_write:]] },
    secrets = { re [[\bwpa\S*-psk key (\S+)]] },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\)#$]],
    show = "show running-config",
  },
  banner = { opens = re [[^banner (?:incoming|motd|login) (?P<delimiter>\^C|[^\w\s])]], ready = "Enter TEXT message" },
  save = { command = "write", timeout = 100 },
  reboot = {
    command = "reload",
    otherwise = "reboot",
    answers = { { re [[(Proceed with reload|Confirm to reboot)\? ?\[yes/no]], "yes" } },
  },
  logout = { commands = { "exit" }, answers = { { re [[(?i)without saving.*yes/no]], "yes" } } },
  detect = { command = "show version", answer = re [[ZXR10|ZXROS|ZTE Corp]], greeting = re [[ZXR10|ZXAN|ZTE Corp]] },
}
