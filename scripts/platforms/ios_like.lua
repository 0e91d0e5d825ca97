-- What the many imitations of Cisco's command line share. They differ in how they
-- save and restart, so each family that extends this says so itself.
---@type Platform
return {
  description = "Any command line like Cisco's whose configuration ends in `end`",
  aliases = { "defacto" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))*[>#]]=],
  enable = { command = "enable", unprivileged = re [[>$]] },
  setup = { "terminal length 0" },
  config = {
    command = "show running-config",
    preamble = { re [[(?i)^Building (running.)?config]], re [[(?i)^Current configuration ?(:|$)]] },
    ends = re [[^end\s*$]],
  },
  configure = { enter = "configure terminal", leave = "end", prompt = re [[\) ?#$]], show = "do show running-config" },
}
