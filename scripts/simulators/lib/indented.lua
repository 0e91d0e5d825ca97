-- The grammar of IOS and its kin, where a header opens a section and a word negates a line.
local import = ...
local layout, ranges, texts, vocabulary = import "lib/layout", import "lib/ranges", import "lib/texts", import "lib/vocabulary"

local indented = {}

local INTERFACES = { "GigabitEthernet", "FastEthernet", "TenGigabitEthernet", "Ethernet", "Loopback", "Vlan", "Port-channel", "Tunnel" }
local PORTS = { ["21"] = "ftp", ["23"] = "telnet", ["25"] = "smtp", ["53"] = "domain", ["80"] = "www" }
-- These are in force until they are negated, so only the negation shows.
local ON_BY_DEFAULT = {
  ["ip proxy-arp"] = true, ["ip redirects"] = true, ["ip unreachables"] = true, ["ip domain lookup"] = true, ["ip domain-lookup"] = true,
  ["cdp run"] = true, ["cdp enable"] = true, ["switchport"] = true, ["bgp ebgp-requires-policy"] = true, ["bgp default ipv4-unicast"] = true,
  ["exec-timeout 10 0"] = true,
}
local NO_HEADERS = { "^vlan %a", "^ip access%-list resequence", "^router id ", "^bgp %a", "^ospf %a", "^aaa %l+%-", "^aaa auth", "^aaa acc" }

local function matches(patterns, text)
  for _, pattern in ipairs(patterns or {}) do
    if text:find(pattern) then return true end
  end
end

---Returns the name of the mode that a header at the top opens, if it is one.
local function mode_of(cli, text)
  local blocks = matches(NO_HEADERS, text) and {} or cli.model.configure.blocks
  return blocks[text:match("^%S+ %S+") or ""] or blocks[text:match("^%S+")] or vocabulary.learnt(cli.device).headers["/" .. text] and "-sub" or nil
end

---Returns the name of the present mode, for a prompt.
function indented.mode(cli)
  if cli.mode or not (cli.path and cli.path[1]) then return cli.mode or "" end
  local inner = cli.path[2] and (cli.path[#cli.path]:find("^address%-family") and "-af" or "-" .. cli.path[#cli.path]:match("^%a*"))
  return (mode_of(cli, cli.path[1]) or "") .. (inner or "")
end

local function opens_inside(cli, header, text)
  local kind = vocabulary.kind(header)
  return matches((cli.model.configure.nested or {})[kind], text) or vocabulary.learnt(cli.device).headers[kind .. "/" .. text]
end

---Returns the sections that a line belongs in, which may be fewer than are open, and whether it opens another.
local function place(cli, text)
  for depth = #cli.path, 1, -1 do
    if opens_inside(cli, cli.path[depth], text) then return { unpack(cli.path, 1, depth) }, true end
  end
  local opens = mode_of(cli, text) ~= nil
  for depth = #cli.path, 1, -1 do
    local is_setting = not opens or text:find("^vrf ") and cli.path[1]:find("^interface") and not text:find("^vrf [dci]%a+ ")
    if is_setting and vocabulary.takes(cli.device, cli.path[depth], text) then return { unpack(cli.path, 1, depth) }, false end
  end
  return {}, opens
end

---Returns a line as the device stores it.
local function rewritten(cli, text)
  local name, number = text:match("^interface (%a[%a-]*) ?(%d[%d/.]*)$")
  if name and not vocabulary.learnt(cli.device).inside[""][text] then
    for _, full in ipairs(INTERFACES) do
      if #name > 1 and full:lower():find(name:lower(), 1, true) == 1 and not cli.model.configure.literal_names then return "interface " .. full .. number end
    end
  end
  return cli.model.configure.names_ports and text:gsub(" eq (%d+)", function(port) return PORTS[port] and " eq " .. PORTS[port] end) or text
end

---Returns the paths that one stands for: "vlan 10,20" is two.
local function each_path(path)
  local numbers = path[1] and ranges.read(path[1]:match("^vlan (.+)") or "")
  local paths = { path }
  for i, number in ipairs(numbers or {}) do paths[i] = { "vlan " .. number, unpack(path, 2) } end
  return paths
end

---Handles a line that adds to a list of VLANs or ports, or takes from it. Reports whether it was one.
local function adjust_list(store, path, text, negated, configure)
  local command, verb, list = text:match("^(switchport trunk allowed vlan) (%a+) (%d.*)$")
  if not command then command, list = text:match("^([%a -]-) (%d.*)$") end
  local numbers = command and (verb or (configure.lists or {})[command]) and ranges.read(list)
  if not numbers then return false end
  local adding = not negated and verb ~= "remove"
  if adding and command == "untagged" then -- A port has one such VLAN.
    for _, vlan in ipairs(store:matching(store:root(), "vlan")) do ranges.adjust(store, vlan, command, numbers, false) end
  end
  if adding and command:find("tagged$") then ranges.adjust(store, store:open(path), command == "tagged" and "untagged" or "tagged", numbers, false) end
  ranges.adjust(store, store:open(path), command, numbers, adding, configure.negate == "undo")
  return true
end

local function remove_all(store, section, words)
  for _, line in ipairs(store:matching(section, words)) do store:remove(line) end
end

---A change of VRF takes the interface's addresses away.
local function clear_addresses(store, section, text)
  if not (text:find("^vrf") and (section.text or ""):find("^interface")) then return end
  remove_all(store, section, "ip address")
  remove_all(store, section, "ipv6 address")
end

local function remove(store, path, text, cli)
  local section, configure = store:at(path), cli.model.configure
  if not section then return end
  local rival, neighbor = store:rival(section, text), text:match("^(neighbor %S+) remote%-as") or text:match("^neighbor %S+$") or text:match("^peer %S+$")
  local list = configure.removes_whole_lists and text:match("^access%-list %d+") or text:match("^username %S+$")
  local vlans = #path == 0 and ranges.read(text:match("^vlan (.+)") or "")
  clear_addresses(store, section, text)
  if ON_BY_DEFAULT[text] or vocabulary.learnt(cli.device).negated[text] then
    store:put(section, configure.negate .. " " .. text)
  elseif vlans then
    for _, number in ipairs(vlans) do store:unset(path, "vlan " .. number) end
    if vocabulary.learnt(cli.device).inside[""].vlan then ranges.adjust(store, section, "vlan", vlans, false) end
    ranges.adjust(store, section, "vlan batch", vlans, false, true)
  elseif list or neighbor then
    remove_all(store, section, list or neighbor)
    for _, family in ipairs(neighbor and store:matching(section, "address-family") or {}) do remove_all(store, family, neighbor) end
  elseif rival and not text:find("^switchport trunk allowed") then
    store:remove(rival)
  else
    store:unset(path, text)
  end
end

---The configuration does not show the numbers that this gives to the entries of an ACL.
local function resequence(store, name, first, step)
  local list = store:at { "ip access-list extended " .. name }
  if not list then return end
  list.resequenced = true
  for i, entry in ipairs(layout.live(list)) do entry.sequence = first + (i - 1) * step end
end

---Places an entry among those with hidden numbers. Reports whether the list has such.
local function insert_entry(store, list, number, text)
  local has_numbers, following = false, nil
  for _, entry in ipairs(layout.live(list)) do
    has_numbers = has_numbers or entry.sequence ~= nil
    following = following or entry.sequence and entry.sequence > number and entry
  end
  if not has_numbers or store:find(list, text) then return has_numbers end
  local entry = store:append(list, text)
  entry.sequence = number
  if following then store:move(list, entry, following) end
  return true
end

local function add(store, path, text)
  local section = store:open(path)
  local name, first, step = text:match("^ip access%-list resequence (%S+) (%d+) (%d+)$")
  if name then return resequence(store, name, first, step) end
  local number, unnumbered = text:match("^(%d+) (.+)$")
  if number and section.resequenced and insert_entry(store, section, tonumber(number), unnumbered) then return end
  if store:find(section, text) then return end
  if text == "enable" then return store:unset(path, "disable") end -- a port of ProCurve
  local list, entry = text:match("^(ip prefix%-list %S+) ([pd]e[rn].*)$")
  if list then -- An entry gains a number.
    local highest = 0
    for _, line in ipairs(store:matching(section, list)) do
      if line.text:match(" seq %d+ (.*)") == entry then return end
      highest = math.max(highest, tonumber(line.text:match(" seq (%d+)") or 0))
    end
    text = ("%s seq %d %s"):format(list, highest - highest % 5 + 5, entry)
  end
  clear_addresses(store, section, text)
  if text:find("^switchport trunk allowed vlan") then remove_all(store, section, "switchport trunk allowed vlan") end
  local line = store:put(section, text)
  if ON_BY_DEFAULT[text] then store:remove(line) end
end

---@param change fun(cli: Cli, change: fun(store: Store))
function indented.run(cli, line, change)
  local configure = cli.model.configure
  if line:find("^[!#;]") or texts.run(cli, line, change) then return "" end
  local negated = line:match("^" .. configure.negate .. " +(.+)") or line:match("^default (transport .+)")
  local text = vocabulary.spell_out(cli.device, negated or line)
  if not text or text:find("^banner ") and not negated and configure.banner then return nil end
  text = vocabulary.plain(rewritten(cli, text))
  if negated and matches(configure.physical, text) then return nil end
  local path, opens = place(cli, text)
  cli.path = path
  opens = opens and not negated
  local inside = opens and { unpack(path) } or path
  if opens then inside[#inside + 1] = text end
  change(cli, function(store)
    for _, each in ipairs(each_path(inside)) do
      if opens then
        store:open(each)
      elseif not adjust_list(store, each, text, negated, configure) then
        (negated and remove or add)(store, each, text, cli)
      end
    end
  end)
  cli.path = inside
  return ""
end

return indented
