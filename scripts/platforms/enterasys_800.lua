---@type Platform
return {
  extends = "dlink",
  description = "Enterasys 800 series, made by D-Link",
  aliases = { "enterasys800" },
  evidence = "published",
  config = { command = "show config effective", otherwise = false },
}
