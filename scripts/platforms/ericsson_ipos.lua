---@type Platform
return {
  extends = "ios_like",
  description = "Ericsson IPOS and Redback SEOS",
  aliases = { "ipos", "redback" },
  evidence = "published",
  prompt = re [=[\[[^\[\]]+\](?P<name>\w[^\s()#>]*)(\([^()]+\))?[>#]]=], -- after the context, as in "[local]r1#"
  enable = { command = "enable 15" },
  config = {
    command = "show configuration",
    volatile = { re [[^! +Configuration last changed by]] },
    secrets = { re [[\bencrypted \d (\S+)]] },
  },
  configure = {
    enter = "configure",
    show = "show configuration",
    commit = "commit",
    committed = "Transaction committed",
    abort = { "abort" },
  },
  save = { command = "save configuration" },
  logout = { answers = { { re [[(?i)save.*\?]], "n" } } },
  detect = { command = "show version", answer = re [[Ericsson IPOS Version|Redback Networks SmartEdge OS]] },
}
