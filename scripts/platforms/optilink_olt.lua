---@type Platform
return {
  extends = "ios_like",
  description = "Optilink 9702 and Genexis SOLT33 OLTs",
  aliases = { "optilink_eolt9702", "genexis_solt33" },
  evidence = "published",
  setup = { "vty output show-all", "screen-rows per-page 0" }, -- Each knows one of them.
  config = false,
  configure = { unsupported = true, leave = "exit" },
}
