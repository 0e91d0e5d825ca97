---@type Platform
return {
  description = "Any command line with a prompt; runs commands only",
  prompt = re [=[[*!]? ?(?:[\[<(][~*]?)?(?P<name>\w[\w.@-]*)[^#>$%?]*[>#$]|(?:\w+)?\[[^\[\]?]+\]|\w+@\S+ ?%|[~/]\S* ?[#$]|[-=]?[#$>]]=],
  status = { re [[^(\{\w+(:\w+)?\})?(\[edit.*\])?$]] },
  errors = { re [[: (command )?not found$]], re [[^(syntax error|unknown command|bad command name|Access denied)]] },
  enable = { command = "enable", unprivileged = re [[^\w[^@\s]* ?>$]] },
}
