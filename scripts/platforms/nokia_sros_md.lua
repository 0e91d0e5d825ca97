---@type Platform
return {
  extends = "nokia_sros",
  description = "Nokia SR OS, model-driven command line",
  aliases = { "srosmd", "sros-md" },
  evidence = "published",
  prompt = re [[[A-D]:(?P<name>[\w.-]+@[\w.-]+)#]],
  status = { re [[^[!*]*(\(\w+(:\w+)?\))?\[.*\]$]] },
  setup = { "environment more false", "environment command-completion space false", "environment console width 512" },
  config = { command = "admin show configuration", check = "braces", parts = false },
  configure = {
    enter = "configure exclusive",
    leave = "exit all",
    prompt = false, -- Only the line above the prompt tells the mode.
    commit = "commit",
    abort = { "top", "discard" },
    negation = "delete",
  },
  save = { done = false },
  detect = { command = "show version", answer = re [[^TiMOS-]] },
}
