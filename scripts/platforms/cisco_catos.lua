---@type Platform
return {
  description = "Cisco Catalyst switches with CatOS",
  aliases = { "catos", "cat5" },
  evidence = "published",
  prompt = re [[(?P<name>\w[^\s()>]*)(>|>? \(enable\))]],
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "set length 0" },
  errors = { re [[^(Usage: |Unknown host )]] },
  config = {
    command = "show config all",
    preamble = { re [[^\.+$]], re [[^(This command shows|Use ')]] },
    starts = re [[^begin]],
    ends = re [[^end$]],
    volatile = { re [[^#time: ]] },
    secrets = { re [[^set (?:enablepass|(?:tacacs|radius) key|vtp passwd|snmp community \S+|snmp trap [\d.]+) +(\S+)]] },
  },
  configure = { negation = "clear" },
  save = { automatic = true }, -- in the default, binary, configuration mode
  reboot = { command = "reset system", answers = { { "Do you want to continue", "y" } } },
  detect = { command = "show version", answer = re [[Version (Nmp|Mcp)SW]], greeting = re [[^Cisco Systems(, Inc\.)? Console]] },
}
