---@type Platform
return {
  extends = "ios_like",
  description = "Mellanox and NVIDIA Onyx (MLNX-OS)",
  aliases = { "mlnxos", "mellanox", "mellanox_mlnxos" },
  evidence = "recording",
  prompt = re [=[((?P<name>\w[\w.-]*) )?\[[^\[\]]+\] (\([^()]+\) )?[>#]]=],
  setup = { "no cli session paging enable" },
  pagers = { { re [[lines \d+-\d+(/\d+)?( \(END\))?]], " " } },
  errors = { re [[^% ]] },
  config = { starts = re [[^## (Running|Active saved) database]], ends = false, volatile = { re [[^## Generated at]] } },
  configure = { leave = "exit", show = "show running-config" },
  save = { command = "configuration write" },
  reboot = { command = "reload", unsaved = { { "save first?", "no" } }, answers = { { "Confirm reboot?", "yes" } } },
  detect = { command = "show version", answer = re [[^Product name: +(Onyx|MLNX-OS)]], greeting = re [[^(Mellanox|NVIDIA Onyx) Switch]] },
}
