---@type Platform
return {
  extends = "cisco_smb",
  description = "Eltex MES switches",
  aliases = { "eltex" },
  evidence = "published",
  setup = { "terminal datadump", "set cli pagination off" }, -- The MES24 series knows only the second.
  detect = { command = "show system", answer = re [[^System Description: +MES-?\d]] },
}
