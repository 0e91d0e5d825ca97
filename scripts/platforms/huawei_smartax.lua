---@type Platform
return {
  extends = "ios_like",
  description = "Huawei SmartAX OLTs and DSLAMs",
  aliases = { "smartax", "huawei_olt", "huawei_smartaxmmi" },
  evidence = "published",
  erase = "\24", -- Ctrl-X
  setup = { "undo smart", "scroll" }, -- The first keeps a command from asking for its optional words.
  errors = { re [[^(% ?(Parameter error|Too many parameters)|Failure:|Error:)]] },
  config = {
    command = "display current-configuration",
    preamble = { re [[^(Command:|display current-configuration)$]] },
    ends = re [[^return\s*$]],
    secrets = {
      re [[^\s*terminal user name \S+ \S+ (\S+)]],
      re [[\b(?:password-auth|cipher|securityname) ("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^\s*snmp-agent community \w+ ("(?:[^"\\]|\\.)*"|\S+)]],
    },
  },
  configure = { enter = "config", leave = "return", show = "display current-configuration", negation = "undo" },
  save = { command = "save", timeout = 180 },
  reboot = { command = "reboot system", unsaved = { { "sure to reboot system", "y" } } },
  logout = { commands = { "quit" }, answers = { { "sure to log out", "y" } } },
  detect = { greeting = "Huawei Integrated Access Software" },
}
