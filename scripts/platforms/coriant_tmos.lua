---@type Platform
return {
  extends = "coriant",
  description = "Coriant and Tellabs 8800 (TMOS)",
  aliases = { "corianttmos" },
  evidence = "published",
  enable = false,
  setup = { "enable config terminal length 0" },
}
