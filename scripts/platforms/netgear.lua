---@type Platform
return {
  extends = "fastpath",
  description = "Netgear switches, both managed and smart",
  aliases = { "netgear_prosafe" },
  evidence = "recording",
  prompt = re [=[\(?(?P<name>\w[\w .+-]*)(\) ?)?(\([^()]+\))*[>#]]=],
  config = {
    starts = re [[^(! ?Current Configuration|SYSTEM CONFIG FILE ::= BEGIN)]],
    secrets = { re [[^snmp host .* version \w+ ("(?:[^"\\]|\\.)*"|\S+)]] },
  },
  configure = { prompt = re [[(\) ?|\w)\(.+\)#$]] },
  detect = { command = "show version", answer = re [[^Loader Date +: ]] }, -- the smart ones; the others are found as fastpath
}
