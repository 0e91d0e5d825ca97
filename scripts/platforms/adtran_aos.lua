---@type Platform
return {
  extends = "ios_like",
  description = "Adtran AOS: NetVanta and Total Access",
  aliases = { "adtran", "adtran_os" },
  evidence = "published",
  config = { volatile = { re [[^! Created ]] }, secrets = { re [[\bpassword (?:md5 )?encrypted ("(?:[^"\\]|\\.)*"|\S+)]] } },
  save = { command = "write" },
  reboot = { command = "reload", unsaved = { { "Save System Configuration", "n" } }, answers = { { "about to reboot", "y" } } },
  detect = { command = "show version", answer = re [[(?i)^ADTRAN,? (Inc\.|OS)]] },
}
