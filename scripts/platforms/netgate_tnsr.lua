---@type Platform
return {
  description = "Netgate TNSR",
  aliases = { "tnsr" },
  evidence = "recording",
  prompt = re [[(?P<name>\w[\w.-]*) tnsr(\([^()]+\))?#]],
  pagers = { { re [[.+(?P<pager>--More--)]], " " } }, -- 23.06 may stop in the middle of a line.
  errors = { re [[^CLI syntax error]] },
  config = {
    command = "show configuration running cli",
    starts = re [[^[a-z][\w-]* \S]],
    secrets = { re [[\bcommunity-name (\S+)]] },
  },
  configure = { enter = "configure", leave = "exit", prompt = re [[\)#$]] },
  save = { command = "configuration copy running startup", in_configure = true },
  detect = { command = "show version", answer = re [[\+tnsr-v\d|This TNSR instance]], greeting = re [[ tnsr#]] },
}
