---@type Platform
return {
  extends = "ios_like",
  description = "A10 ACOS, with all partitions",
  aliases = { "acos", "a10" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[^\s()\[\]#>]*)(\[[^\[\]]+\]|\([^()]+\))*[>#]]=],
  login = { empty_password = true },
  setup = { "terminal length 0", "terminal width 0" },
  config = {
    command = "show running-config all-partitions",
    otherwise = "show running-config partition-config all", -- ACOS 4 and later
    trailer = { re [[^!]] },
    volatile = { re [[^! ?(?:Current configuration|Configuration last|Current config commit point)]], re [[^vcs config-info]] },
    secrets = { re [[\b(?:secret-)?encrypted (\S+)]] },
  },
  configure = { enter = "configure", prompt = re [[\(config.*\)#$]], show = "show running-config" },
  save = { command = "write memory", done = re [=[\[OK\]]=] },
  reboot = { command = "reboot", unsaved = { { "Save? [yes/no]", "no" } }, answers = { { "Proceed with reboot", "yes" } } },
  logout = { commands = { "exit", "exit" }, answers = { { "want to quit", "y" } } },
  detect = { command = "show version", answer = re [[Advanced Core OS|A10 Networks]] },
}
