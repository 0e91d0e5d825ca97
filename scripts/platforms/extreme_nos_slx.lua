---@type Platform
return {
  extends = "ios_like",
  description = "Brocade VDX (NOS) and Extreme SLX-OS",
  aliases = { "nos", "slxos", "brocade_nos", "brocade_vdx", "extreme_nos", "extreme_slx", "extreme_vdx" },
  evidence = "published",
  enable = false,
  errors = { re [[^syntax error: ]] },
  config = { starts = re [[^(!|#|[a-z][\w-]* \S)]], ends = false },
  save = { command = "copy running-config startup-config", timeout = 100 },
  reboot = { command = "reload system", answers = { { "want to reboot the chassis", "y" } } },
  detect = { command = "show version", answer = re [[^(SLX-OS|Network) Operating System (Software|Version)]] },
}
