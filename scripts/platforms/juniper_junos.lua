---@type Platform
return {
  description = "Juniper Junos",
  aliases = { "juniper", "junos" },
  prompt = re [=[(?P<name>[\w.-]+(@[\w.:-]+)?)[>#]]=],
  status = { re [[^(\{\w+(:\w+)?\})?(\[edit.*\])?$]] },
  quote = "\22",
  login = { answers = { { re [[^root@\S* ?%$|^root@\S*:\S+ #$]], "cli" } } }, -- root lands in a shell.
  setup = { "set cli complete-on-space off", "set cli screen-length 0", "set cli screen-width 511" },
  errors = { re [[^(syntax error|unknown command|error:|missing (mandatory )?argument|invalid (numeric )?value|permission denied)]], re [[^'.*' is ambiguous|is not within range]] },
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "show configuration | display omit",
    starts = re [[^## Last |[;{]$]],
    restless = { re [[^## Last (?:commit|changed):]] },
    secrets = {
      re [["(\$(?:\d|sha1)\$[^"]*)"]],
      re [[^\s+community (\S+?)(?: \{|;)$]],
      re [[^set snmp community ("(?:[^"\\]|\\.)*"|\S+)]],
      re [["([^"]*)"; ## SECRET-DATA]],
      re [[\bcommunity-name ([^\s;]+)]],
    },
    -- No line marks the end, but the braces must balance.
    check = function(text)
      local code = text:gsub('\\.', ""):gsub('"[^"]*"', ""):gsub("/%*.-%*/", ""):gsub("##[^\n]*", "")
      local _, opened = code:gsub("{", "")
      local _, closed = code:gsub("}", "")
      return opened == closed, "its braces do not balance"
    end,
  },
  configure = {
    enter = "configure exclusive", -- so that nobody else's edits are committed or lost
    leave = "exit configuration-mode",
    prompt = re [[#$]],
    commit = "commit",
    committed = "commit complete",
    abort = { "top", "rollback 0" },
  },
  save = { automatic = true },
  detect = { command = "show version", answer = re [[JUNOS|Junos:]] },
}
