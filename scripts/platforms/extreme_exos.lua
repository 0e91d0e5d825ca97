---@type Platform
return {
  description = "Extreme EXOS",
  aliases = { "extreme", "xos", "exos" },
  evidence = "published",
  prompt = re [=[([*!] )?(\([^()]+\) )?(?P<name>\w[\w .-]*)\.\d+ [>#]]=],
  login = { empty_password = true },
  setup = { "disable clipaging session" },
  errors = { re [[^(Error:|This user does not have permissions)]] },
  logs = { re [[\d\d/\d\d/\d{4} \d\d:\d\d:\d\d\.\d+ <\w+:]] },
  config = {
    command = "show configuration",
    starts = re [[^#]],
    volatile = { re [[^#.*Configuration generated]] },
    secrets = {
      re [[\bencrypted (?:localized-key |hex )?("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^configure snmp add community read\w+ (?:encrypted |hex )?("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^configure snmpv3 add community (?:encrypted )?(\S+) name (?:encrypted )?(\S+)]],
      re [[\b(?:localized-key|trapreceiver \S+ community) (?:encrypted |hex )?(\S+)]],
    },
  },
  configure = { negation = "delete", traceless = { re [[^(unconfigure|enable|disable) ]] } },
  save = { command = "save configuration primary", done = re [[(?i)saved|done]], timeout = 100 },
  reboot = {
    command = "reboot",
    unsaved = { { "n - reboot without save", "n" } },
    answers = { { "Are you sure you want to reboot", "y" } },
  },
  logout = { commands = { "exit" }, answers = { { "save your configuration changes", "n" } } },
  detect = { command = "show version", answer = re [[ExtremeXOS|Switch Engine]], greeting = "ExtremeXOS" },
}
