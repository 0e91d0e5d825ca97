---@type Platform
return {
  description = "Cisco IOS and IOS XE",
  aliases = { "cisco_xe", "ios", "iosxe", "cisco" },
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))*[>#]]=],
  quote = "\22", -- Ctrl-V
  login = { answers = { { "initial configuration dialog? [yes/no]", "no" }, { "terminate autoinstall? [yes]", "yes" } } },
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0", "terminal width 511" },
  errors = {
    re [[^% ?(Cannot|Can't|Unable|Failed|Not |No such|Type "|This command is not|Configuration (buffer full|.*locked)|Aborting|\S+ overlaps with)]],
    re [[^(Command rejected|Bad mask|BGP is already running)]],
  },
  notices = {
    re [[^\*\*\* (Message from |--- SHUTDOWN)]], -- of "send" and "reload in"
    re [[^(\d+: )?[*.]?[A-Z][a-z][a-z] +\d+ (\d{4} )?\d\d:\d\d:\d\d\S*( \w+)?: ]], -- of "debug"
  },
  config = {
    command = "show running-config",
    otherwise = "show running-config view full", -- Below privilege 15, the plain command shows only what the account may change.
    boilerplate = { re [[^(version \S+|boot-(start|end)-marker)$]] },
    preamble = { re [[^Building configuration]], re [[^Current configuration ?:]], re [[^(Load for five secs|Time source is|No time source)]] },
    ends = re [[^end$]],
    faults = { re [[^% ?(Configuration buffer full|Aborting|Error)]] },
    volatile = {
      re [[^! (?:Last configuration change|No configuration change|NVRAM config last updated)]],
      re [[^ntp clock-period ]],
    },
  },
  configure = {
    enter = "configure terminal",
    leave = "end",
    prompt = re [[\)#$]],
    show = "do show running-config",
    traceless = { re [[^(vtp|snmp-server user|crypto (key|pki (enroll|authenticate|import))) ]] },
  },
  banner = { opens = re [[^banner (?:(?:motd|login|exec|incoming|slip-ppp|prompt-timeout|config-save) )?(?P<delimiter>\^C|\S)]], ready = "Enter TEXT message" },
  blocks = {
    { opens = re [[^macro name \S+$]], terminator = "@", ready = "Enter macro commands" },
    { opens = re [[^\s*certificate (?:ca |self-signed |rollover )*[0-9A-Fa-f]+$]], terminator = "quit" },
    { opens = re [[^crypto (?:pki|ca) (?:authenticate \S+|import \S+ certificate)$]], terminator = "quit", ready = "Enter the base 64" },
  },
  save = { command = "write memory", done = "[OK]" },
  detect = { command = "show version", answer = re [[Cisco IOS(-| XE )? ?Software|Cisco IOS-XE|Internetwork Operating System]] },
}
