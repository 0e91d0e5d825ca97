-- What holds for most devices. Every platform extends it.
---@type Platform
return {
  special = "?\t",
  pagers = {
    { re [[<?-+ ?\(?[Mm][Oo][Rr][Ee]( ?\(?\d+%\)?)?\)? ?-+>?( ?\(\d+%[^)]*\))?]], " " },
    { re [[-+ ?[Mm][Oo][Rr][Ee]( ?-+,?)? (or \(q\)uit|next page|\(? ?[Pp]ress).*]], " " },
    { re [[More: <space>.*|\[[Mm]ore\]|<[Ss]pace>:? (for )?next page.*|lines \d+-\d+(/\d+ \d+%)?]], " " },
    { re [[Press <?(SPACE|[Ss]pace|any key)>? (to continue|for more).*[Qq]uit.*]], " " },
  },
  errors = {
    re [[^(ERROR: )?%+ ?(Invalid|Incomplete|Ambiguous|Unknown|Unrecognized|Bad |Error|ERROR|Permission|Access denied|Authorization)]],
    re [[^%? ?Command authorization failed]],
    re [[^(Invalid|Unknown|Incomplete|Ambiguous|Unrecognized) (command|input)]],
  },
  logs = {
    -- With a time, a message is recognised even in the middle of a line. One pattern is one search.
    re [[(?:[*.]?[A-Z][a-z][a-z] +\d+ (\d{4} )?\d\d:\d\d:\d\d[^%]*|^(\d|RP/|LC/|[*.<]\w)[^%]*[: ] ?|^)%[A-Z][\w-]*-\w-\w+ ?:]],
  },
  login = {
    answers = {
      { re [[([Pp]ress|[Hh]it) \W?(any key|RETURN|[Rr]eturn|ENTER|[Ee]nter)\W? to (continue|get started|activate|start|log)]], "" },
    },
  },
  config = {
    secrets = {
      re [[(?s)-----BEGIN [A-Z ]*PRIVATE KEY-----(.*?)-----END]],
      re [[\b(?:password|passwd|secret|key-string|(?:authentication|pre-shared|preshared|shared)-key)(?: (?:level \d+|local|remote|ascii|hex|encrypted|clear|cipher|simple|hash|irreversible-cipher|sha512|md5|\d\d?))* ("[^"]*"|\S+)]],
      re [[^\s*snmp(?:-server|-agent)? community (?:(?:read|write|cipher|simple|encrypted|clear|[08]) )*("[^"]*"|\S+)]],
      re [[^\s*snmp-server host \S+ (?:(?:vrf \S+|use-vrf \S+|traps|informs|community|inside|version (?:1|2c|3 \w+)) )*("[^"]*"|\S+)]],
      re [[\bauth (?:md5|sha\S*) (\S+)(?: priv (?:\S*(?:des|aes)\S* (?:\d{3} )?)?(\S+))?]],
      re [[^\s*(?:(?:tacacs|radius)-server .*|server-private .*|crypto isakmp |standby .*)key (?:\d )?("[^"]*"|\S+)]],
      re [[^\s+key (?:\d (\S+)|([^\d\s]\S*|\d+[^\d\s]\S*)$)]],
      re [[-key \d+ (?:md5|sha\S*|hmac\S*) (?:\d )?(\S+)]],
      re [[^\s*(?:standby|vrrp) .*authentication (?:text )?(\S+)$]],
    },
  },
  logout = { commands = { "exit" } },
}
