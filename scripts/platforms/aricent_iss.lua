---@type Platform
return {
  extends = "ios_like",
  description = "Aricent ISS, as in Supermicro switches",
  aliases = { "aricentiss", "supermicro_smis" },
  evidence = "published",
  -- Each release knows one of them, and the oldest has it misspelt.
  setup = { "set cli pagination off", "no cli pagination", "no cli pagignation" },
  config = {
    starts = re [[^(Building configuration|Switch ID )]],
    ends = false,
    secrets = { re [[^snmp community index \S+ name (\S+)]] },
  },
  configure = { show = false },
  save = { command = "write startup-config" },
  detect = { command = "show version", answer = re [[^Switch ID +Hardware Version +Firmware Version]] },
}
