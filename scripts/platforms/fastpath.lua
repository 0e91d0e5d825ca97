---@type Platform
return {
  extends = "ios_like",
  description = "Broadcom FASTPATH: EdgeSwitch, ICOS, EFOS, Quanta, Fujitsu",
  aliases = { "edgeswitch", "efos", "fujitsupy", "quantaos", "broadcom_icos", "quanta_mesh", "ubiquiti_edge", "ubiquiti_edgeswitch", "ubiquiti_unifiswitch", "edgemax" },
  evidence = "recording",
  prompt = re [=[\((?P<name>[^()]+)\) ?(\([^()]+\))*[>#]]=],
  login = { empty_password = true },
  setup = { "terminal length 0" },
  errors = { re [[^(Command not found|An invalid |Error[:!]|ERROR:)]] },
  logs = { re [[<\d+> +[A-Z][A-Za-z]{2} +\d+ \d\d:\d\d:\d\d ]] },
  config = {
    starts = re [[^! ?Current Configuration]],
    ends = false,
    volatile = { re [[^! ?(?:System Up Time|Current System Time|Current SNTP Synchronized Time)]] },
    secrets = {
      re [[^\s*(?:radius server key \w+ \S+|key) (?:encrypted |\d )?("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^\s*(?:snmp-server community (?:r[ow]|mode|ip(?:addr|mask) \S+)|snmptrap(?: snmpversion| mode)?) ("(?:[^"\\]|\\.)*"|\S+)]],
    },
  },
  configure = { enter = "configure", leave = "exit", prompt = re [[\) ?\(.+\)#$]], show = "show running-config" },
  save = { command = "write memory", timeout = 100 },
  reboot = {
    command = "reload",
    unsaved = { { re [[Not Saved.*Are you sure]], "y" }, { "save them now", "n" } },
    answers = { { "Are you sure", "y" } },
  },
  logout = { commands = { "quit" }, answers = { { "save them now", "n" } } },
  detect = { command = "show version", answer = re [[^Machine Type\.+ ([^DP]|D[^e]|P[^o])]] }, -- not Dell or PowerConnect
}
