---@type Platform
return {
  description = "Any command line with a prompt; runs commands only",
  aliases = { "generic_termserver", "terminal_server" },
  evidence = "program",
  prompt = re [=[[*!]? ?(?:[\[<(][~*]?)?(?P<name>\w[\w.@-]*)[^#>$%?]*[>#$]|(?:\w+)?\[[^\[\]?]+\]|\w+@\S+ ?%|[~/]\S* ?[#$]|[-=]?[#$>]|%]=],
  blank = " ", -- It may be U-Boot, which repeats its last command at an empty line.
  status = { re [[^(\{\w+(:\w+)?\})?(\[edit.*\])?$]] },
  errors = { re [[^E1\d\d: ]], re [[(?i): (command )?not found\.?$]], re [[^(CLI syntax error|Command is not supported)]], re [[^([Ss]yntax error|unknown command|bad command name|Access denied)]] },
  enable = { command = "enable", unprivileged = re [[^\w[^@\s]* ?>$]] },
}
