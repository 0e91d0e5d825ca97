---@type Platform
return {
  extends = "ios_like",
  description = "Perle IOLAN console servers and IDS switches",
  evidence = "recording",
  config = {
    ends = re [[^! \*+ END of configuration]],
    volatile = { re [[^tacacs-server key 7 (\$0\$\S+)]] }, -- encrypted anew for each reading
  },
  configure = { show = false },
  save = { command = "copy running-config startup-config" },
  detect = { command = "show version", answer = re [[^Perle ]] },
}
