---@type Platform
return {
  extends = "ios_like",
  description = "Foundry, Brocade and Ruckus FastIron and NetIron",
  aliases = { "fastiron", "ironware", "brocade_fastiron", "brocade_netiron", "extreme_netiron", "ruckus_fastiron", "foundry" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[^\s()#>]*( (Switch|Router))?)(\([^()]+\))?[>#]]=],
  setup = { "skip-page-display", "terminal length 0" }, -- Each series knows one of them.
  errors = { re [[^(Error( -|:) |Unrecognised command)]] },
  config = {
    secrets = {
      re [[^snmp-server community [0-2] (\S+)]],
      re [[^snmp-server host \S+ version v\w+ (?:[0-2] )?(\S+)]],
      re [[^enable \S+-password (?:\d )?(\S+)]],
      re [[\bmd5-authentication key-id \d+ key (?:\d )?(\S+)]],
    },
  },
  configure = { show = "show running-config" },
  banner = { opens = re [[^banner (?:(?:motd|exec|incoming) )?(?P<delimiter>\^C|[^\w\s])]] },
  save = { command = "write memory" },
  reboot = { command = "reload", unsaved = { { "without saving the running config", "y" } }, answers = { { "Are you sure?", "y" } } },
  logout = { commands = { "exit", "exit" } },
  detect = { command = "show version", answer = re [[ labeled as \w|^IronWare ?: ]] },
}
