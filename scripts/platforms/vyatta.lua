---@type Platform
return {
  description = "Vyatta, VyOS and Ubiquiti EdgeOS",
  aliases = { "vyos", "edgeos", "brocade_vyos", "vyatta_vyos", "ubiquiti_edgerouter", "edgerouter", "edgerouterbird" },
  evidence = "recording",
  prompt = re [=[(?P<name>[\w.-]+@[\w.-]+)(:[^\s#$]*\$|[>#])]=],
  status = { re [[^\[edit.*\]$]] },
  setup = { "set terminal length 0", "terminal length 0" }, -- EdgeOS knows only the second.
  errors = { re [[^((Set|Delete|Commit) failed|Configuration path: .* is not valid|Invalid value|Need to specify the config node|Failed to generate)]], re [[^\S*sh: .*not found]] },
  config = {
    command = "show configuration commands | no-more",
    starts = re [[^set \S]],
    secrets = {
      re [[(?:password|secret|passphrase|\bkey|community) ('[^']*')]],
      re [[^set service snmp (?:trap-target \S+ )?community (\S+)]],
      re [[\b(?:private|encrypted|plaintext|md5)-key ('[^']*'|\S+)]],
    },
  },
  configure = {
    enter = "configure",
    leave = "exit",
    prompt = re [[#$]],
    commit = "commit",
    abort = { "top", "discard" },
    pending = "compare",
    negation = "delete",
    traceless = { re [[^(edit|top|up|run|comment|rename|copy|load)\b]] },
  },
  save = { command = "save", in_configure = true },
  reboot = { command = "reboot", answers = { { re [[(Proceed with|want to) reboot]], "y" } } },
  detect = { command = "show version", answer = re [[^Version: +VyOS|^Description: .*Vyatta|^HW model: +(EdgeRouter|EdgePoint|UniFi)]] },
}
