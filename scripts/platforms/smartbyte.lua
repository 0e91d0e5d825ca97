---@type Platform
return {
  extends = "ios_like",
  description = "SmartByte switches",
  evidence = "recording",
  enable = { unprivileged = false }, -- Its prompt ends in ">" at any privilege.
  config = { secrets = { re [[^snmp-server group (\S+) v(?:1|2c)]] } }, -- A group has the name of its community.
  configure = { unsupported = true },
  detect = { command = "show version", answer = re [[^\s*Vendor oid: 56166]] },
}
