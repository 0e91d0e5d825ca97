---@type Platform
return {
  description = "Yamaha RTX and NVR routers",
  evidence = "published",
  prompt = re [=[(?P<name>[\w.@-]*)( ?(pp|tunnel)\d+)?[>#]]=],
  login = { empty_password = true },
  enable = { command = "administrator", unprivileged = re [[>$]] },
  -- The console's settings are part of the configuration, so the pager is answered: in English, or in Japanese in any encoding.
  pagers = { { re [[---[^\x00-\x7f]{3,9}---]], " " } },
  errors = { re [[^(Error|エラー):]] },
  config = {
    command = "show config",
    starts = re [[^# .*Rev\.\d]],
    volatile = { re [[^# Reporting Date:]] },
    secrets = {
      re [[\bpp auth (?:myname|username) \S+ (\S+)]],
      re [[\bpre-shared-key \d+ (?:text )?(\S+)]],
      re [[^snmp(?:v2c)? (?:trap )?community (?:read-\w+ )?(\S+)]],
      re [[^login user \S+ (?:encrypted )?(\S+)]],
    },
  },
  save = { command = "save" },
  reboot = { command = "restart", unsaved = { { "Save new configuration", "n" } } },
  logout = { commands = { "exit", "exit" }, answers = { { "Save new configuration", "n" } } },
  detect = { greeting = re [[Copyright .*Yamaha Corporation]] },
}
