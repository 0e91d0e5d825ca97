-- What holds for most devices. Every platform extends it.
---@type Platform
return {
  special = "?\t",
  erase = "\21", -- Ctrl-U
  pagers = {
    { ":", " " }, -- less(1)
    { re [[(?i)\W*((show|display|see|view|list|print) )?(more|next page)( \w+)?\W*\??\W*y(es)? ?[/|] ?\[?no?\W*(y\W*)?]], "y" },
    { re [[(?i)(would you like|do you want) to (display|see|view) (more|the next) .{0,30}y ?/ ?n\W*]], "y" },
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
      -- An alternative with no group masks nothing, so one that comes first is an exception.
      re [[(?s)-----BEGIN [A-Z ]*PRIVATE KEY-----(.*?)-----END]],
      re [[://[^\s/:@]*:([^\s/"]+)@]], -- ftp://user:SECRET@host
      -- Clear text may hold spaces. It runs to the end of the line, or to the next option.
      re [[\b(?:password|secret|key|key-string|(?:set-key|wpa-psk) (?:ascii|hex)) 0 (.+?)(?: secret \d (.+?)| (?:role|privilege|address|hostname|timeout|authentication|accounting|port|auth-port|level) .*)?\s*$]],
      re [[^\s*(?:no |undo )?(?:enable password|neighbor \S+ password|key-string|(?:tacacs|radius)-server key|(?:client .* )?server-key) (?:(?:\d\d?|level|encrypted|clear|password|hash|sha\S*) .*|\S+ (?:level \d+ )?(?:encrypted|pbkdf2)|(.+?))\s*$]],
      re [[(?s)\n(?:(?:tacacs|radius) server|aaa-server) [^\n]*(?:\n [^\n]*)*?\n +(?:pac )?key (?:\d )?([^\n]+)]],
      -- A keyword, words that say how the secret is encoded, and the secret.
      re [[\b(?:no (?:\S+ )*(?:password|secret)\b|authentication-order .*|password (?:\{|(?:(?:min|max)(?:imum)?-\S+|encryption|strength-check|secure-mode|prompt|policy|complexity|aging|history|expire|alert|recovery|lock-out|format|change-type|keychain)(?: |$))|passphrase +lifetime |-key \d+ (?:type|authentication-mode) |(?:pre-shared|preshared)-key (?:address|hostname) |(?:password|passwd|secret|pass-?phrase|key-(?:octet-)?string|wpa-psk|password-encrypt|(?:auth|authentication|pre-shared|preshared|shared|server|set|encryption|privacy)-key)(?: (?:(?:level|index) \d+|role \S+|\d+ (?:md5|sha\S*|hmac\S*|cmac\S*|value)|local|remote|ascii(?:-text)?|hex(?:adecimal)?|(?:un)?encrypted|clear|cipher|simple|(?:cipher|plain)text|hash|password|irreversible-cipher|sha(?:256|512)|(?:hmac-)?md5|8a|\d\d?))* ("(?:[^"\\]|\\.)*"|\S+))]],
      re [[-key \d+ (?:md5|sha\S*|hmac\S*) (?:(?:\d|encrypted|clear) )?(\S+)]],
      re [[^\s*(?:no |undo )?(?:(?:tacacs|radius)-server .*|server-private .*|crypto isakmp |(?:standby|vrrp|glbp) .*|pre-shared-key .*|failover (?:ipsec )?|pac |(?:isis |rip |ip rsvp )?authentication (?:key-id .*)?)\bkey (?:eigrp \d+ )?(?:(?:\d|hex|encrypted|cipher|(?:cipher|plain)text) )?("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^\s*(?:no |undo )?key (?:\d |encrypted )?("(?:[^"\\]|\\.)*")]],
      re [[\bkey [5-8] (\S{4,})$|^\s+key (?:\d (\S+)|([^\d\s{]\S*|\d+[^\d\s]\S*)$)]],
      re [[^\s*(?:no |undo )?(?:(?:standby|vrrp|glbp) .*|ip nhrp )authentication (?:text )?(\S+)$|\bauthentication (?:text|string) (\S+)]],
      re [[\b(?:ipsec spi \d+|session-key \w+bound esp \d+) .*?\b([0-9A-Fa-f]{16,})\b(?:.*?\b([0-9A-Fa-f]{16,})\b)?|\bsession-key \w+bound ah \d+ (\S+)]],
      -- SNMP
      re [[^\s*(?:no |undo )?snmp(?:-server|-agent)? community (?:(?:read|write|cipher|simple|encrypt(?:ed|ion)|clear|[078]) )*("(?:[^"\\]|\\.)*"|\S+)]],
      re [[^\s*(?:no |undo )?snmp-server host(?:-group)? (?:\S+ (?:use-vrf \S+|filter-vrf \S+|source-interface .*)\s*$|.*? community (?:[08] )?("(?:[^"\\]|\\.)*"|\S+)|\S+ (?:(?:(?:use-)?vrf \S+|(?:udp-port )?\d{1,5}|traps?|informs?|encrypted|clear|version v?(?:1|2c?|3 \w+)) )*("(?:[^"\\]|\\.)*"|\S+))]],
      re [[\bsnmp(?:-community|(?:-server| mib|-server mib) community-map|-server community-group|-server (?:vrf|trap) .*\bcommunity) +(\S+)]],
      re [[^rmon event \d+ (?:log )?trap (\S+)]],
      re [[\bauth (?:md5|sha\S*) (?:encrypt(?:ed)? |clear )?(\S+)(?: priv (?:encrypted )?(?:\S*(?:des|aes)\S* (?:\d{3} )?)?(?:encrypted |clear )?(\S+))?]],
      re [[\b(?:auth-(?:md5|sha)|priv-(?:des|aes))\w*(?:-key)? (\S+)]],
      -- What its form gives away, whatever words stand before it: a hash of crypt(3), and Cisco's type 7.
      re [[[ "'=>](\$(?:\d|2[aby]|y|sha1)\$[\w./$=+-]{8,})]],
      re [[(?:key|password|secret|auth|hash)\S* (?:.* )?7 ([0-5]\d(?:[0-9A-Fa-f]{2}){2,})(?: |$)]],
    },
  },
  configure = {
    negation = "no",
    traceless = { re [[^(do|default|exit\S*|quit|clear|show|display|commit)\b|^[!#] ?]] },
    invitations = { re [[(?i)\b(?:end|quit|terminate)s? with (?:the )?(?:delimiting )?character ['"]?(?P<delimiter>\S)]] },
  },
  save = {
    ignore = {
      re [[^(?:Using \d+ out of \d+ bytes|Uncompressed configuration from|Startup configuration:|Cryptochecksum:)]],
      -- IOS saves a certificate in a file of its own.
      re [[^ certificate .*?( nvram:\S+)$]],
      re [[^ +(?:[0-9A-F]{8} )*[0-9A-F]{2,8} *$|^ \s+quit$]],
    },
  },
  reboot = {
    started = {
      re [[^(U-Boot (SPL )?\d|System Bootstrap|Booting\b|Starting kernel|Uncompressing Linux|(\[ *[\d.]+\] )?(Linux version \d|reboot: Restarting system))]],
      re [[^(Restarting system|Press RETURN to get started)|%SYS-5-RESTART]],
    },
  },
  logout = { commands = { "exit" } },
  -- What the many command lines that follow IOS have in common. A platform has a tree only once it names a style.
  tree = {
    exit = "exit",
    framing = { re [[^(exit(-\S+)?|quit|end|return|conf\w* t\w*|configure|system-view|commit)$]] },
    spans = { re [[^(?:line|user-interface) (?:vty|tty) (\d+(?: \d+)?)$]] },
    keywords = {
      "interface range", "interface", "description", "shutdown", "hostname", "neighbor", "address-family", "ip address", "ip access-list extended",
      "ip access-list standard", "switchport mode", "switchport access vlan", "switchport trunk allowed vlan", "switchport trunk native vlan",
    },
    globals = {
      re [[^(hostname|username|enable|banner|service|aaa|ntp (server|peer|source)|snmp-server|access-list|feature|clock|boot|vtp|(tacacs|radius)-server|cdp run|lldp run)( |$)]],
      re [[^(ip(v6)? (route|routing|prefix-list|domain\S*|name-server|http|ssh|default-gateway|community-list|as-path)|spanning-tree mode)( |$)]],
      re [[^logging (host|buffered|console|monitor|trap|server|source-interface|\d)]],
    },
    replaces = {
      re [[^(hostname|description|name|mtu|ip mtu|speed|duplex|bandwidth|snmp-server (?:location|contact)|banner \S+|(?:bgp )?router-id)(?: |$)]],
      re [[^(neighbor \S+ (?:remote-as|description|update-source|password|ebgp-multihop|maximum-prefix|weight))(?: |$)]],
      re [[^(ip ospf (?:cost|priority|network|hello-interval|dead-interval)|set (?:local-preference|metric|weight|origin)|bgp default local-preference|timers bgp)(?: |$)]],
      re [[^(switchport (?:mode|access vlan|voice vlan|trunk (?:native vlan|allowed vlan|encapsulation))|channel-group|encapsulation|spanning-tree mode)(?: |$)]],
      re [[^(clock (?:timezone|summer-time)|vtp (?:mode|domain|version)|ip domain[ -]name|(?:tacacs|radius)-server (?:key|host \S+)|aaa (?:authentication|authorization|accounting) (?:login|enable|exec|commands \S+) \S+)(?: |$)]],
    },
    undo = {
      { re [[^(?:neighbor \S+ (?:remote-as|update-source)|aaa a\w+) .*]], "no $0" },
      { re [[^(\d+) (?:permit|deny) ]], "no $1" },
    },
    first = { re [[^((ip|ipv6|ipv4) (access|prefix)-list|access-list|route-map|class-map|policy-map|key chain) |^neighbor \S+ (remote-as |peer-group$)]] },
    last = { re [[^(no|undo) shutdown$]] },
  },
}
