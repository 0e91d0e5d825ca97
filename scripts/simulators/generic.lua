local act = (...) "lib/actions"

-- A device of no known make, to be given its commands.
---@type Model
return {
  extends = "cisco_ios",
  hostname = "device",
  login = { greeting = "", username = "login: " },
  enable = false,
  prompts = { privileged = "{host}> " },
  invalid = "Unknown command: {line}",
  caret = false,
  commands = { ["exit"] = act.logout, ["quit"] = act.logout, ["version"] = "teltool's generic simulator" },
}
