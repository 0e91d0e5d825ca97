---@type Platform
return {
  extends = "ios_like",
  description = "MRV OptiSwitch, MasterOS and Fiber Driver",
  aliases = { "mrv_optiswitch", "masteros", "fiberdriver" },
  evidence = "published",
  setup = { "no cli-paging", "no pager", "terminal length 0" }, -- Each product knows one of them.
  config = {
    starts = re [[^!]],
    ends = false,
    volatile = { re [[^! Configuration (?:saved|generated) ]] },
    secrets = { re [[^\s*community \d+ \S+ \S+ (\S+)]], re [[^\s*trapsess \S+ \S+ (\S+)]] },
  },
  configure = { show = false },
  detect = { command = "show version", answer = re [[^(MRV )?OptiSwitch|MasterOS]] },
}
