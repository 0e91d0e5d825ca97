---@type Platform
return {
  extends = "fastpath",
  description = "Netgear switches, both managed and smart",
  aliases = { "netgear_prosafe" },
  evidence = "recording",
  prompt = re [=[\(?(?P<name>\w[\w .+-]*)(\) ?)?(\([^()]+\))*[>#]]=],
  -- Some smart switches stop after this line, and take the user's name with no prompt.
  login = { username = { re [[Applying Interface configuration, please wait \.\.\.$]] } },
  config = {
    starts = re [[^(! ?Current Configuration|SYSTEM CONFIG FILE ::= BEGIN)]],
    secrets = { re [[^snmp host .* version \w+ ("(?:[^"\\]|\\.)*"|\S+)]] },
  },
  configure = { prompt = re [[(\) ?|\w)\(.+\)#$]] },
  detect = { command = "show version", answer = re [[^Loader Date +: ]] }, -- the smart ones; the others are found as fastpath
}
