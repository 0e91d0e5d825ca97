---@type Platform
return {
  extends = "ios_like",
  description = "Raisecom ROS and ROAP",
  aliases = { "raisecom_roap" },
  evidence = "published",
  setup = { "terminal page-break disable" },
  errors = { re [[(Error|Ambiguous) input in the position marke]], re [[^(Error ?: )?% ?".*" +(Unknown|Incomplete) command]] },
  config = {
    preamble = { re [[^(Being processed|System current configuration)]] },
    starts = re [[^\s*(System current configuration|!command in )]],
    ends = false,
    secrets = { re [[\b(?:radius|tacacs)(?:-server)?[ -](?:encrypt-)?key (\S+)]] },
  },
  configure = { enter = "config", show = "show running-config" },
  save = { command = "write startup-config" },
  reboot = { command = "reboot", answers = { { "Please input 'yes' to confirm", "yes" } } },
  detect = { command = "show version", answer = re [[(?i)Copyright .*Raisecom]] },
}
