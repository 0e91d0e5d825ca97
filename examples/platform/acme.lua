-- A platform for a made-up power strip, whose stand-in is acme_device.lua.
--   teltool serve acme_device.lua --listen 127.0.0.1:2323
--   TELTOOL_PASSWORD=acme teltool backup -H 127.0.0.1:2323 -u admin --platform ./acme.lua
---@type Platform
return {
  description = "Acme power strips",
  prompt = re [[\[(?P<name>[\w-]+)( setup)?\] =>]],
  login = { username = { "Operator:" } },
  errors = { re [[^E\d+ ]] },
  config = {
    command = "dump",
    ends = re [[^# end of dump$]], -- without it, the dump is not whole
    volatile = { re [[^# dumped at ]] },
    secrets = { re [[^pin (\d+)]] },
  },
  configure = { enter = "setup", leave = "done", prompt = re [[ setup\] ]] },
  save = { command = "store", done = "stored" },
  logout = { commands = { "bye" } },
}
