---@type Platform
return {
  extends = "ios_like",
  description = "NEC UNIVERGE IX routers",
  aliases = { "necix" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[^\s()#%]*)(\([^()]+\))?[#%]]=],
  enable = false,
  setup = false, -- Nearly all of its commands work only in configuration mode, which one person at a time may be in.
  errors = { re [[^% .*(-- (Invalid|Incomplete|Ambiguous) command|process is occupied)]] },
  config = {
    enter = "configure",
    leave = "exit",
    starts = re [[^! NEC Portable Internetwork]],
    ends = false,
    volatile = { re [[^! Current time]] },
    secrets = { re [[\bpassword (?:plain|hash) (\S+)]], re [[^snmp-agent ip(?:v6)? community (\S+)]], re [[^ike policy .* key (\S+)]] },
  },
  configure = { enter = "configure", leave = "exit", show = "show running-config" },
  save = { command = "write memory", in_configure = true },
  reboot = { command = "reload", answers = { { "want to reload the router", "yes" } } },
  detect = { command = "show version", answer = "NEC Portable Internetwork", greeting = "NEC Portable Internetwork" },
}
