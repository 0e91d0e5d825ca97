---@type Platform
return {
  description = "Cisco wireless controllers with AireOS",
  aliases = { "aireos", "cisco_wlc", "cisco-wlc4", "cisco-wlc5", "cisco-wlc8" },
  evidence = "published",
  prompt = re [[\((?P<name>[^()]+)\) (config)?>]],
  setup = { "config paging disable" },
  pagers = { { re [[Press Enter to continue.*]], "\r" } },
  errors = { re [[(?i)^(Incorrect (usage|input)|Request failed)]] },
  config = {
    command = "show run-config commands",
    starts = re [[^\s*(802\.11\w*|[a-z][\w-]*) \S]],
    volatile = { re [[^\s*rogue (?:ap classify|(?:adhoc|client) (?:alert|[Uu]nknown))]] },
    secrets = {
      re [[\bsnmp community (?:create|accessmode r[ow]|ipaddr \S+ \S+|mode \S+) (\S+)]],
      re [[^\s*(?:config )?mgmtuser add (?:encrypt )?\S+ (.+) \S+$]],
      re [[\b(?:radius|tacacs) \w+ add .*\b(?:ascii|hex) (\S+)]],
      re [[\bset-key (?:ascii|hex) (\S+)]],
      re [[\bencrypt .*?\b([0-9a-f]{32} [0-9a-f]{40} \d+ [0-9a-f]+)]], -- in the form of an uploaded file
    },
  },
  -- The configuration is shown as it is typed in this mode, without "config" before each line.
  configure = { enter = "config", leave = "exit", prompt = re [[config>$]], negation = false },
  save = { command = "save config", done = "Configuration Saved" },
  reboot = {
    command = "reset system",
    unsaved = { { re [[Not Saved.*Are you sure]], "y" }, { "save them now", "n" } },
    answers = { { "Are you sure", "y" } },
  },
  logout = { commands = { "logout" }, answers = { { "save them now", "n" } } },
  detect = { command = "show sysinfo", answer = re [[^Product Name\.+ Cisco Controller]], greeting = "(Cisco Controller)" },
}
