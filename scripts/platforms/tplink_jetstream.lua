---@type Platform
return {
  extends = "ios_like",
  description = "TP-Link JetStream switches and DeltaStream OLTs",
  aliases = { "tplink" },
  evidence = "recording",
  pagers = { { re [[Press ?any ?key ?to ?continue ?\(Q ?to ?quit\)]], " " } },
  errors = { re [[^Error: ]] },
  configure = { enter = "configure", show = "show running-config" },
  save = { command = "copy running-config startup-config" },
  logout = { commands = { "exit", "logout" } },
  detect = { command = "show system-info", answer = re [[^\s*Hardware Version +- ]] },
}
