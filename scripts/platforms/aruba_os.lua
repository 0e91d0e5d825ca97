---@type Platform
return {
  extends = "ios_like",
  description = "ArubaOS controllers and Mobility Access switches",
  aliases = { "aosw" },
  evidence = "recording",
  prompt = re [=[\(?(?P<name>\w[\w:.@-]*)(\) ?[*^]*(\[[^\[\]]+\])? ?(\([^()]+\) ?)?)?[>#]]=],
  setup = { "no paging", "encrypt disable" }, -- Encrypted keys differ in every reading.
  errors = { re [[^(% Parse error|Command is not supported|Error:)]] },
  config = {
    volatile = { re [[^controller config \d+$]] },
    secrets = {
      re [[(?:\b(?:PRE-SHARE|bkup-passwords|virtual-controller-key)|\bipsec|^\s*key) ("(?:[^"\\]|\\.)*"|\S+)\s*$]],
      re [[^mgmt-user \S+ (?:(?:root|read-only|guest-provisioning|network-operations|location-api-mgmt|standard) )?(\S+)]],
      re [[\b(?:auth|priv)-prot \S+ ("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^mobility-manager \S+ user \S+ (\S+)]],
      re [[^(?:\s*(?:wpa-hexkey|wepkey\d)|(?:master|conductor)ip \S+ ipsec) ("(?:[^"\\]|\\.)*"|\S+)]],
      { within = re [[(?m)^vrrp \d+(?:\n .*)*]], find = re [[\n +authentication (\S+)]] },
    },
  },
  configure = { prompt = re [[[\])] ?\([^()]+\) ?#$]], show = "show running-config" },
  save = { command = "write memory", done = re [[(?i)configuration saved]] },
  reboot = { command = "reload", unsaved = { { "save the configuration", "n" } }, answers = { { "really want to restart", "y" } } },
  logout = { commands = { "exit", "exit" } },
  detect = { command = "show version", answer = re [[^Switch uptime is \d+ \w+ \d]] }, -- IOS has a comma there.
}
