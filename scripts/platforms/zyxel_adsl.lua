---@type Platform
return {
  description = "Zyxel ADSL line cards and DSLAMs",
  aliases = { "zynosadsl" },
  evidence = "published",
  prompt = re [[(?P<name>\w[\w .-]*)>]],
  errors = { re [[(?i)invalid command]] },
  config = {
    command = "config show all nopause",
    starts = re [[^(=|[a-z][\w-]* \S)]],
    secrets = { re [[\b(?:get|set|trap)community (\S+)]] },
  },
  configure = { unsupported = true },
}
