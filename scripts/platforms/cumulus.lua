-- Detection finds it as linux, so it must be named.
---@type Platform
return {
  description = "NVIDIA Cumulus Linux",
  aliases = { "cumulus_linux" },
  evidence = "recording",
  prompt = re [=[(?P<name>[\w.-]+@[\w.-]+)[^\s#$]*[#$]]=],
  special = "\t",
  quote = "\22",
  errors = { re [[^\S*sh: .*(not found|Permission denied|[Ss]yntax error)]], re [[^(ERROR|Error|Invalid Command):]] },
  logs = { re [[^\[ *\d+\.\d{6}\] ]] }, -- the kernel's, on a console
  config = {
    command = "nv config show --color off",
    otherwise = "net show configuration commands", -- before version 5
    starts = re [[^(- (header|set):|net (add|del) )]],
    secrets = {
      re [[^\s*(?:[\w-]*(?:password|secret)|md5|key): (.+)]],
      re [[\b(?:readonly|trap)-community(?:-v6)? (\S+)]],
      { within = re [[(?m)^ {8}readonly-community(?:-v6)?:(?:\n {10}.*)+]], find = re [[\n {10}(\S+):]] },
    },
  },
  configure = { unsupported = true }, -- Neither the file nor the shell's status shows that a change was applied.
  save = { command = "nv config save" },
}
