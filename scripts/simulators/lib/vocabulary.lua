-- The words that a command line like IOS's knows, and where each belongs. It is
-- wide but shallow: a line is judged by its first words, and kept as it was typed.
local import = ...
local commands, layout = import "lib/commands", import "lib/layout"

local vocabulary = {}

local HEADERS = commands.words "interface router vlan route-map"
local INNER = commands.words [[
  description address-family access-class bandwidth bgp channel-group default deny duplex encapsulation exec-timeout ip ipv4 ipv6
  load-interval match mtu name nameif negotiation neighbor network passive-interface permit port redistribute remark router-id rule
  security-level service-policy set shutdown spanning-tree speed standby storm-control switchport tagged transport untagged vrf
  activate area authentication-mode class disable import-route keepalive key key-string maximum maximum-paths ospf path peer police
  priority rd remote-as route-policy route-target secret server timers update-source ]]
local GLOBAL = commands.words [[
  hostname sysname aaa access-list acl alias archive banner boot cdp class-map clock control-plane crypto dns domain-name enable
  errdisable feature frr header info-center ldap-server line lldp local-user log logging login mac macro monitor ntp ntp-service object
  password policy-map prefix-set privilege radius radius-server route scheduler service sflow snmp snmp-agent snmp-server sntp ssh stp
  system tacacs tacacs-server telnet time timesync user-interface username version vtp ]]
local GLOBAL_AFTER_IP = " route domain name prefix ssh http host routing access-list default community as forwarding cef source "
-- These words are global too, but a section of this kind takes them first.
local TAKEN_INSIDE = {
  line = " password login logging privilege ", interface = " cdp enable lldp logging snmp mac stp ", aaa = " local-user ", username = " password ",
  ["local-user"] = " password ", archive = " log ",
}
local PHRASES = {}
for i, phrase in ipairs { "ip address", "switchport mode", "switchport access vlan", "switchport trunk allowed vlan", "ip access-list extended" } do
  PHRASES[i] = commands.words(phrase)
end

local function set_of(...)
  local set = {}
  for _, list in ipairs { ... } do
    for _, word in ipairs(list) do set[word] = true end
  end
  return set
end
local IS_INNER, IS_KNOWN = set_of(INNER), set_of(HEADERS, INNER, GLOBAL)

function vocabulary.kind(header) return header and header:match("^%S+") or "" end

local function start_of(text) return text:match("^%S+ %a[%a-]*%f[ ]") or text:match("^%S+") end

---What the device was started with is part of its language, so that any backup can be typed back in.
local function learn(known, section, negation)
  local kind = vocabulary.kind(section.text)
  local own = known.inside[kind] or {}
  known.inside[kind] = own
  for _, line in ipairs(layout.live(section)) do
    local positive = line.text:match("^" .. negation .. " (.+)")
    local text, opens = positive or line.text, #layout.live(line) > 0
    known.words[text:match("^%S+")], own[start_of(text)], own[text] = true, true, true
    if positive then known.negated[positive] = true end
    if opens then
      known.headers[kind .. "/" .. text] = true
      learn(known, line, negation)
    end
  end
  return known
end

function vocabulary.learnt(device)
  device.learnt = device.learnt or
    learn({ words = {}, inside = {}, negated = {}, headers = {} }, layout.read(device.first_config, device.store.style), device.model.configure.negate)
  return device.learnt
end

---Returns a line with its first words in full, or nil if the first is unknown.
function vocabulary.spell_out(device, line)
  local first, rest = line:match("^(%S+)(.*)$")
  if not (IS_KNOWN[first] or vocabulary.learnt(device).words[first] or first:find("^%d+$")) then
    first = first == "sh" and "shutdown" or commands.spelt_out(first, HEADERS) or commands.spelt_out(first, INNER) or commands.spelt_out(first, GLOBAL)
  end
  if first ~= "ip" and first ~= "switchport" then return first and first .. rest end
  local words = commands.words(first .. rest)
  for _, phrase in ipairs(PHRASES) do
    local count = 0
    while phrase[count + 1] and words[count + 1] and phrase[count + 1]:find(words[count + 1], 1, true) == 1 do count = count + 1 end
    if count == #phrase then return table.concat(phrase, " ") .. (words[count + 1] and " " .. table.concat(words, " ", count + 1) or "") end
  end
  return first .. rest
end

---Whether a section with this header takes a line, and does not pass it outwards.
function vocabulary.takes(device, header, text)
  local inside, kind, first = vocabulary.learnt(device).inside, vocabulary.kind(header), text:match("^%S+")
  local own, top = inside[kind] or {}, inside[""]
  if own[text] then return true end
  if top[text] then return false end
  if own[start_of(text)] or (TAKEN_INSIDE[kind] or ""):find(" " .. first .. " ", 1, true) then return true end
  local after_ip = text:match("^ip[v46]* (access%-list) ") or text:match("^ip[v46]* (%a+)")
  if after_ip and GLOBAL_AFTER_IP:find(" " .. after_ip .. " ", 1, true) then return kind == "vrf" and after_ip == "route" end
  if text:find("^spanning%-tree mode") or text:find("^spanning%-tree vlan") then return false end
  return IS_INNER[first] or first:find("^%d+$") ~= nil
end

local SETTINGS = {
  "^hostname ", "^sysname ", "^description ", "^name ", "^mtu ", "^speed ", "^duplex ", "^bandwidth ", "^switchport mode ", "^switchport access vlan ",
  "^switchport trunk native vlan ", "^switchport trunk allowed vlan ", "^snmp%-server location ", "^snmp%-server contact ", "^set %S+ ", "^enable secret ",
  "^ip domain.name ", "^logging buffered ", "^transport input ", "^exec%-timeout ", "^vrf forwarding ", "^vrf member ", "^router%-id ",
  "^bgp router%-id ", "^neighbor %S+ remote%-as ", "^neighbor %S+ description ", "^remote%-as ", "^ip ospf cost ", "^port link%-type ",
  "^port default vlan ", "^port access vlan ", "^%d+ ", "^rule %d+ ", "^ip prefix%-list %S+ seq %d+ ", "^configure snmp sys%a+ ", "^config snmp system_%a+ ",
  "^rd ", "^secret ", "^password ", "^tacacs%-server host %S+ ", "^aaa authentication %a+ %S+ ", "^snmp%-server community %S+ ", "^ip default%-gateway ",
  "^ip route %S+ %d+%.[%d.]+ %d+%.[%d.]+ ", "^snmp%-agent sys%-info location ", "^snmp%-agent sys%-info contact ", "^local%-user %S+ password ",
  "^local%-user %S+ level ", "^peer %S+ as%-number ", "^peer %S+ description ", "^match ip address ",
}
local BY_FIRST_WORD = {}
for _, pattern in ipairs(SETTINGS) do
  local first = pattern:match("^%^(%a+)") or ""
  BY_FIRST_WORD[first] = BY_FIRST_WORD[first] or {}
  table.insert(BY_FIRST_WORD[first], pattern)
end

---Returns the part of a line that names a setting with one value, or else the line. A negated line has the same setting.
function vocabulary.setting(text)
  text = (text:match("^no (.+)") or text:match("^undo (.+)") or text) .. " "
  if text:find("^ipv?4? address ") and not (text:find(" secondary ") or text:find(" sub ")) then return text:match("^%S+ address ") end
  if text:find("^set ip") or text:find("^username %S+ autocommand ") then return text end
  if text:find("^username ") then return text:match("^%S+ %S+ ") or text end
  if text:find("^route%-map ") then return (text:gsub(" %l+ (%d+ )$", " %1")) end -- Its number names an entry, whether that permits or denies.
  for _, pattern in ipairs(BY_FIRST_WORD[text:match("^%a*")] or {}) do
    local setting = text:match(pattern)
    if setting then return setting end
  end
  return text
end

---IOS pads "deny" to the width of "permit".
function vocabulary.plain(text) return (text:gsub("%f[%a]deny  +", "deny ")) end

---Returns the number that places an entry in its list.
function vocabulary.number(text) return tonumber(text:match("^(%d+) ") or text:match("^rule (%d+) ") or "") end

function vocabulary.ordered(header, text) return header:find("access%-list") or header:find("^acl ") or text:find("^access%-list ") end

return vocabulary
