---@type Platform
return {
  description = "Palo Alto Networks PAN-OS",
  aliases = { "panos", "panos_api", "paloalto", "paloaltoxml" },
  evidence = "published",
  prompt = re [=[(?P<name>[\w.-]+@[\w.-]+)(\([^()]+\))?[>#]]=], -- with the state of a pair, as in "(active)"
  status = { re [[^\[edit.*\]$]] },
  setup = { "set cli scripting-mode on", "set cli pager off" },
  errors = { re [[^(Invalid syntax|Server error|Validation Error)]] },
  config = {
    command = "show config running",
    starts = re [[^config \{]],
    ends = re [[^\}\s*$]],
    check = "braces",
    secrets = {
      re [[^\s*(?:phash|key|auth-key|private-key|snmp-community-string|community|authpwd|privpwd|bind-password) ("[^"]*"|[^\s;{]+);]],
      re [[^set .* phash (\S+)]],
    },
  },
  configure = {
    enter = "configure",
    leave = "exit",
    prompt = re [[#$]],
    commit = "commit",
    committed = re [[(?i)committed successfully|no changes to commit]],
    abort = { "revert config" },
    pending = "run show config diff",
    shared = true,
    negation = "delete",
  },
  save = { automatic = true },
  reboot = { command = "request restart system", answers = { { "Do you want to continue", "y" } } },
  -- The prompt is that of Junos, which has no such command.
  detect = { command = "show system info", answer = re [[^model: +(PA-|Panorama|M-\d)]] },
}
