---@type Platform
return {
  description = "Fortinet FortiOS",
  aliases = { "fortinet", "fortios", "fortigate", "fortigate-full" },
  evidence = "recording",
  prompt = re [=[(\(\w\) )?(?P<name>\w[\w.~-]*)(\([^()]+\))?( \([^()]+\))? [#$]]=],
  quote = "\22",
  login = { empty_password = true, answers = { { "(Press 'a' to accept)", "a" } } },
  -- Turning the pager off would change the configuration, so it is answered.
  errors = { re [[^(Command fail|Unknown action|(command|value) parse error|entry not found)]] },
  config = {
    command = "show",
    starts = re [[^#config-version=]],
    volatile = { re [[^#conf_file_ver=]], re [[ ENC (\S+)]], re [[(?s)-----BEGIN [A-Z ]*PRIVATE KEY-----(.*?)-----END]] },
    secrets = {
      re [[ ENC (\S+)]],
      re [[^\s*set (?:psksecret|\S*-pwd|(?:secondary-|tertiary-)?key) (?:ENC )?("(?:[^"\\]|\\.)*"|\S+)]],
      { within = re [[(?s)config (?:system snmp |switch-controller snmp-|wireless-controller snmp\n(?:    [^\n]*\n)*?    config )community\n.*?(?:\n {0,4}end\b|$)]], find = re [[\n *set name ("(?:[^"\\]|\\.)*"|\S+)]] },
      re [[^#private-encryption-key=(.+)]],
      re [[^\s*set (?:md5-key \d+|auth-password-l[12]) (?:ENC )?(.+)]],
    },
    -- Every block closes with "end", so no one line marks the last.
    check = "sections",
  },
  configure = {
    leave = "end",
    prompt = re [[ \([^()]+\) [#$]$]],
    abort = { "abort" },
    unfinished = re [[(?s)^set (?:[^"'\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")*"(?:[^"\\]|\\.)*$]], -- an open quotation
    continuation = ">",
    show = "show",
    negation = "unset",
    acknowledgements = { re [[^new entry '.*' added]] },
    traceless = { re [[^(delete|move|purge|rename|clone|append|unselect|next|end)\b]] },
  },
  save = { automatic = true },
  reboot = { command = "execute reboot", answers = { { "This operation will reboot the system", "y" } } },
  detect = { command = "get system status", answer = re [[^(Version|Platform Full Name) *: Forti]] },
  tree = {
    style = "edit",
    replaces = { re [[^set (\S+)]] },
    ordered = { re [[^config (?:firewall (?:(?:proxy-|local-in-|security-|shaping-|DoS-|multicast-)?policy6?|central-snat-map)|router policy6?)$]] },
    permanent = { re [[^config ]] },
  },
}
