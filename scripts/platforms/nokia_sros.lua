---@type Platform
return {
  description = "Nokia and Alcatel-Lucent SR OS, classic command line",
  aliases = { "sros", "alcatel_sros" },
  evidence = "published",
  prompt = re [=[\*?[A-D]:(?P<name>[\w.-]+)(>[^\s#$]*)?[#$]]=], -- A star marks unsaved changes.
  setup = { "environment no more" },
  pagers = { { "Press any key to continue (Q to quit)", " " } },
  errors = { re [[^(Error|MINOR|MAJOR|CRITICAL): ]] },
  config = {
    command = "admin display-config",
    starts = re [[^# TiMOS]],
    ends = re [[^# Finished ]],
    volatile = { re [[^# (?:Generated|Finished) ]] },
    secrets = {
      re [[("[^"]*") hash2?\b]],
      re [[\b(?:usm-community|notify-community) ("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^\s*community ("[^"]*"|\S+) (?:r|rw|rwa)\b]],
      re [["([^"]*) hash2?"]],
      re [[\bauthentication (?:hash2? )?(?:md5|sha|hmac\S*) (\S+)(?: privacy (?:none|\S+ (\S+)))?]],
    },
    parts = { { command = "show bof", starts = re [[^BOF ]], ends = re [[^={20}]], optional = true } }, -- the boot options
  },
  configure = { enter = "configure", leave = "exit all", prompt = re [[>config]] },
  save = { command = "admin save", done = "Completed", timeout = 100 },
  reboot = { command = "admin reboot now" },
  logout = { commands = { "logout" } },
  detect = { command = "show version", answer = re [[^TiMOS-]] },
}
