---@type Platform
return {
  extends = "ios_like",
  description = "Centec CNOS, and the FS switches built on it",
  aliases = { "cnos", "centec_os", "fiberstore_fsos", "fiberstore_networkos" },
  evidence = "published",
  config = { starts = re [[^(!|#|[a-z][\w-]* \S)]], ends = false },
  save = { command = "write" },
  detect = { command = "show version", answer = re [[(?i)^\s*(CentecOS|CNOS|FSOS) Software]] },
}
