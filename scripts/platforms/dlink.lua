---@type Platform
return {
  description = "D-Link DES and DGS switches",
  aliases = { "dlink_ds", "d-link", "dell" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[\w./-]*)(:\w+)?(\([^()]+\))?[>#]]=],
  login = { empty_password = true },
  enable = { command = "enable admin", otherwise = "enable", unprivileged = re [[:(user|oper|puser|3)#$|>$]] },
  -- "disable clipaging" is saved with the configuration, so the pager is answered.
  pagers = { { re [[CTRL\+C +ESC +q +Quit +SPACE +n +Next Page +ENTER +Next Entry +a +A(ll|LL)]], "a" } },
  errors = { re [[^(Available commands|Next possible completions|Fail!|Only administrators)]] },
  config = {
    command = "show config current",
    otherwise = "show running-config", -- the newer command line
    preamble = { re [[^Command: ]], re [[^Building configuration]], re [[^Current configuration ?:]] },
    ends = re [[End of configuration file|^end$]],
    trailer = { re [[^[#!]-*$]] },
    secrets = {
      re [[^create snmp community (\S+)]],
      re [[(?s)\ncreate account [^\n]*\n([^\n]+)\n([^\n]+)]],
      re [[^create snmp host \S+ v(?:1|2c) (\S+)]],
      re [[^(?:config|create) (?:radius|authen server_host) .*\bkey ("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^create snmp group (\S+) v(?:1|2c)]], -- A group has the name of its community.
      re [[^config account \S+ encrypt \S+ (\S+)]],
      re [[(?s)\nconfig admin local_enable\n[^\n]*\n([^\n]+)\n([^\n]+)]],
    },
  },
  configure = {
    acknowledgements = { re [[^Command: ]], re [[^Success\.]] },
    negation = "delete",
  },
  save = { command = "save", done = re [[Done|Success]], timeout = 100 },
  reboot = { command = "reboot", answers = { { "proceed with the system reboot", "y" } } },
  logout = { commands = { "logout" } },
  detect = { command = "show switch", answer = re [[^Device Type\s*: D[EGX]S]], greeting = "D-Link" },
}
