---@type Platform
return {
  extends = "aruba_os",
  description = "Aruba Instant access points",
  aliases = { "arubainstant" },
  evidence = "recording",
  prompt = re [=[(?P<name>\w[\w:.@-]*)( \([^()]+\) )?[>#]]=],
  setup = false,
  config = {
    command = "show running-config no-encrypt",
    starts = re [[^version \d]],
    ends = false,
    secrets = { re [[^user \S+ (\S+) \S+$]] },
  },
  configure = { unsupported = true, enter = false, leave = false }, -- It commits only after the mode is left.
  save = false,
  reboot = false,
  detect = { command = "show version", answer = re [[^AP uptime is \d+ \w+ \d]] },
}
