---@type Platform
return {
  extends = "fastpath",
  description = "Dell N-Series with OS6",
  aliases = { "os6", "dell_dnos6" },
  evidence = "published",
  prompt = re [=[(?P<name>\w[^\s()#>]*)(\([^()]+\))?[>#]]=],
  configure = { leave = "end", prompt = re [[\)#$]], show = "do show running-config" },
  save = { command = "copy running-config startup-config" },
  reboot = { unsaved = { { re [[unsaved changes.*want to continue]], "y" } } },
  detect = { command = "show version", answer = re [[^Machine Type\.+ Dell (EMC )?Networking N\d]] },
}
