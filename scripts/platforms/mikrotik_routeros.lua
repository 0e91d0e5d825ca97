---@type Platform
return {
  description = "MikroTik RouterOS",
  aliases = { "routeros", "mikrotik", "mikrotik-terse", "mikrotik-verbose", "routeros-terse", "routeros-verbose" },
  evidence = "recording",
  prompt = re [=[\[(?P<name>[^\]]+@[^\]]+)\] ?(/[^<>]*)?(<SAFE>?)? ?>]=],
  redraws = true,
  login = {
    suffix = "+ct511w4098h", -- no colour, no probing of the terminal, and a large window
    empty_password = true,
    answers = { { "software license? [Y/n]", "n" }, { re [[^new password>]], "\3" } },
  },
  pagers = { { re [=[-- \[Q quit\|D dump.*\]]=], " " } },
  errors = { re [[^(bad command name|syntax error|expected |failure:|no such item|input does not match|(invalid|ambiguous) value|value of .* (out of range|must)|not enough permissions)]] },
  logs = { re [[^(\S+ )?(\d\d:\d\d:\d\d )?echo: \w+,]] },
  config = {
    command = "/export show-sensitive",
    otherwise = "/export", -- Version 6 shows its secrets unasked.
    starts = re [[^#.* by RouterOS]],
    faults = { re [[^#(error exporting|interrupted)]] },
    volatile = { re [[^# (.*) by RouterOS]], re [[^# .*(?:poe-out status|inactive time|not ready|please reboot)]] },
    secrets = {
      -- An export may wrap a line anywhere, even inside a value. In a script, quotes are escaped.
      re [[(?s)(?:password|secret|passphrase|-key(?:-\d)?|trap-community|\bpin)=(?:\\\n\s*)?("(?:[^"\\]|\\.)*"|\\"[^"]*"|(?:[^\s\\]|\\\n\s*)+)]],
      -- The menu ends at the next one, or at a prompt. A line that ends in a backslash goes on.
      { within = re [[(?m)^[ \t]*/snmp[ /]community\b(?:.*\\\r?\n)*.*(?:\n[ \t\r]*(?:[^\s/\[](?:.*\\\r?\n)*.*)?)*]],
        find = re [[(?s)\sname=(?:\\\n\s*)?("(?:[^"\\]|\\.)*"|(?:[^\s\\]|\\\n\s*)+)]] },
    },
    check = "backslashes",
  },
  configure = {
    unfinished = re [[(?s)^[^#].*\\$]],
    continuation = re [[[\\"{(\[]+\.\.\.]],
    traceless = { re [[(^|\s|/)(remove|move|enable|disable|print|unset)\b|^:]] },
  },
  save = { automatic = true },
  reboot = { command = "/system reboot", answers = { { "Reboot, yes?", "y" } } },
  logout = { commands = { "quit" } },
  detect = { command = "/system resource print", answer = "MikroTik", greeting = "MikroTik" },
  tree = {
    style = "paths",
    -- An export leaves out what has its default, so a property that is not listed here cannot be taken back.
    undo = {
      { re [[^/[^=]* (comment|address-list|location|contact|note|servers)=]], '$1=""' },
      { re [[^/[^=]* (disabled|enabled|allow-remote-requests|vlan-filtering)=yes$]], "$1=no" },
      { re [[^/[^=]* (disabled|enabled|show-at-login)=no$]], "$1=yes" },
      { re [[^/ip service (address)=]], '$1=""' },
      { re [[^/system identity name=]], "name=MikroTik" },
    },
    ordered = { re [[^/(?:ip(?:v6)? firewall (?:filter|nat|mangle|raw)|interface bridge (?:filter|nat)|routing (?:filter(?: rule)?|rule)|queue simple)$]] },
    first = { re [[^/(interface( (bridge|vlan|bonding|list|wireguard|gre|eoip))?|ip pool|ppp profile|user group)$]] },
  },
}
