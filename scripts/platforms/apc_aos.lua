-- The card gives its configuration only as a file, by FTP or SCP.
---@type Platform
return {
  description = "APC network management cards, in UPSs and PDUs",
  aliases = { "apcaos", "apc" },
  evidence = "recording",
  prompt = re [[(\S+@)?(?P<name>apc)>]],
  errors = { re [[^E1\d\d: ]] }, -- E000 to E002 say that all is well.
  save = { automatic = true },
  reboot = { command = "reboot", answers = { { "Enter 'YES' to continue", "YES" } } }, -- the card, not the outlets
  detect = { command = "about", answer = re [[^E[01]\d\d: ]], greeting = "Network Management Card AOS" },
}
