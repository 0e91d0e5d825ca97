---@type Platform
return {
  extends = "ios_like",
  description = "Avaya and Extreme VSP (VOSS)",
  aliases = { "voss", "avaya_vsp", "extreme_vsp" },
  evidence = "published",
  setup = { "terminal more disable" },
  errors = { re [[^Error: ]] },
  config = {
    preamble = { re [[^(Preparing to Display|\*{20}|Command Execution Time)]] },
    volatile = { re [[^# \w{3} \w{3} +\d+ \d\d:\d\d:\d\d]] },
    secrets = { re [[^(?:radius|tacacs) server .*\bkey (\S+)]] },
  },
  configure = { show = "show running-config" },
  save = { command = "save config", done = "successful" },
  reboot = { command = "reset", answers = { { "want to reset the switch", "y" } } },
  detect = { command = "show sys-info", answer = re [[^\s*SysDescr +: ]], greeting = re [[(?i)(Extreme Networks|Avaya) (VOSS )?COMMAND LINE INTERFACE]] },
}
