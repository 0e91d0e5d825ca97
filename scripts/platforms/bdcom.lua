---@type Platform
return {
  extends = "ios_like",
  description = "BDCOM, and FS switches with FSOS 2",
  aliases = { "fsos", "fiberstore_fsosv2" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>]*?)(_config\S*|\([^()]+\))?[>#]]=],
  setup = { "terminal length 0", "terminal width 0" },
  errors = { re [[^(Too many parameters|Parameter invalid)]] },
  config = {
    starts = re [[^Current configuration]],
    ends = false,
    secrets = { re [[^snmp-server user .* auth \S+ \d (.+)]], re [[\bkey [07] (\S+)]] },
  },
  configure = { enter = "config", leave = "exit", prompt = re [[(_config\S*|\))#$]], show = "show running-config" },
  save = { command = "write" },
  reboot = { command = "reboot", answers = { { "Do you want to reboot the Switch", "y" } } },
  logout = { commands = { "exit", "exit" } },
  detect = { command = "show version", answer = re [[^(BDCOM|Fiberstore).* Software]] },
}
