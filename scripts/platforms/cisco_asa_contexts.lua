---@type Platform
return {
  extends = "cisco_asa",
  description = "Cisco ASA in multiple mode: the system and all contexts",
  evidence = "published",
  config = {
    enter = "changeto system", -- Only the admin context and the console may.
    parts = { { each = re [[^context (?P<name>\S+)$]], enter = "changeto context {name}" } },
    warnings = false,
  },
}
