-- RouterOS's menus: each holds items, which are added, found, set and removed.
local import = ...
local editor, layout, state = import "lib/editor", import "lib/layout", import "lib/state"

local routeros = {}

local MENUS = " interface ip ipv6 ppp queue routing snmp system tool user "
local VERBS = { "add", "set", "remove" }
local WORD = re [=[(?:"(?:[^"\\]|\\.)*"|\[(?:"(?:[^"\\]|\\.)*"|[^\]"])*\]|[^\s"\[])+]=]

---Returns the words of a command that are no properties, and the properties. An empty one is false.
local function read(text)
  local others, properties = {}, {}
  for word in re.gmatch(text, WORD) do
    local key, value = word:match("^([%w.-]+)=(.*)$")
    if key then
      properties[key] = value ~= '""' and word ~= "disabled=no" and (value:match('^"([%w./:,-]+)"$') or value)
    elseif word:find("^!") then
      properties[word:sub(2)] = false
    else
      others[#others + 1] = word
    end
  end
  return others, properties
end

local function pairs_of(properties)
  local words = {}
  for key, value in pairs(properties) do words[#words + 1] = value and key .. "=" .. value or nil end
  table.sort(words)
  return words
end

local function write(others, properties) return table.concat(others, " ") .. " " .. table.concat(pairs_of(properties), " ") end

---Splits a line into its menu, if it names one, and its command, if it has one.
local function split(line)
  if not line:find("^/") then return nil, line end
  line = "/" .. line:sub(2):gsub("^[%w/-]+", function(menu) return menu:gsub("/", " ") end)
  local at = #line + 1
  for _, verb in ipairs(VERBS) do at = math.min(at, (line .. " "):find(" " .. verb .. " ", 1, true) or at) end
  return line:sub(1, at - 1), at <= #line and line:sub(at + 1) or nil
end

routeros.style = {
  indent = "",
  hides_empty = "^/",
  names_by_section = true,
  keys = function(text) return pairs_of(select(2, read(text))) end,
  setting = function(text) return text:find("^set ") and table.concat((read(text)), " "):gsub("%[ *(.-) *%]", "[%1]") or text end,
  ordered = function(header) return header:find(" firewall ") end,
  prepare = function(text)
    local lines, current = {}, nil
    for line in text:gsub("\\\n *", ""):gmatch("[^\n]+") do
      local menu, command = split(line)
      if menu and menu ~= current then lines[#lines + 1], current = menu, menu end
      if command then lines[#lines + 1] = (line:find("^#") and not current and "" or " ") .. command end
    end
    return table.concat(lines, "\n") .. "\n"
  end,
}

---Returns the items that "[find a=b]" or a number stands for.
local function find(store, section, selector)
  local conditions = selector:match("^%[ *find *(.-) *%]$")
  if not conditions then return { layout.live(section)[(tonumber(selector) or -1) + 1] } end
  local _, wanted = read(conditions)
  local candidates, items = nil, {}
  for _, pair in ipairs(pairs_of(wanted)) do
    if not candidates or #candidates > 1 then candidates = store:matching(section, pair) end
  end
  for _, item in ipairs(candidates or layout.live(section)) do
    local _, properties = read(item.text)
    local matches = true
    for key, value in pairs(wanted) do matches = matches and (properties[key] or false) == value end
    if matches then items[#items + 1] = item end
  end
  return items
end

local verbs = {}

function verbs.add(store, section, others, properties)
  local before = properties["place-before"]
  properties["place-before"] = nil
  local text, anchor = write(others, properties), before and find(store, section, before)[1]
  if before and not anchor then return "no such item" end
  local is_rule = routeros.style.ordered(section.text)
  if not is_rule and store:find(section, text) then return "failure: already have such item" end
  local item = is_rule and store:append(section, text) or store:put(section, text)
  if anchor then store:move(section, item, anchor) end
end

function verbs.remove(store, section, others)
  local items = find(store, section, others[2] or "")
  if #items == 0 and not (others[2] or ""):find("^%[") then return "no such item" end
  for _, item in ipairs(items) do store:remove(item) end
end

function verbs.set(store, section, others, changes)
  local items = others[2] and others[2]:find("^%[") and find(store, section, others[2]) or {}
  if #items == 0 then -- It is built in, and shows only once it differs from its defaults.
    local text = write(others, changes)
    items[1] = store:rival(section, text) or store:put(section, text)
  end
  for _, item in ipairs(items) do
    local words, properties = read(item.text)
    for key, value in pairs(changes) do properties[key] = value end
    store:rewrite(section, item, write(words, properties))
    if #pairs_of(properties) == 0 then store:remove(item) end
  end
end

---A menu alone is entered, and then stands before the commands that follow.
function routeros.grammar(cli, line)
  while line:find("\\$") do
    local more, key = cli.terminal:readline("\\... ")
    if key then return "" end
    line = line:sub(1, -2) .. more:gsub("^ +", "")
  end
  if line:find("^#") then return "" end
  local named, command = split(line)
  local menu = named or cli.menu or ""
  if menu ~= "/" and not (MENUS:find(" " .. (menu:match("^/(%w+)[%w -]*$") or "?") .. " ", 1, true) or cli.device.store:at { menu }) then return nil end
  if not command then
    cli.menu = menu ~= "/" and menu or nil
    return ""
  end
  local others, properties = read(command)
  local verb, refusal = verbs[others[1]], nil
  if not verb then return nil end
  editor.change(cli, function(store) refusal = verb(store, store:open { menu }, others, properties) end)
  return refusal or ""
end

function routeros.in_safe_mode(cli) return cli.device.timer and cli.device.timer.owner == cli end

---Ctrl-X takes Safe Mode, or gives it up and keeps the changes.
function routeros.toggle_safe_mode(cli)
  local device = cli.device
  if routeros.in_safe_mode(cli) then
    device.timer = nil
    return "[Safe Mode released]"
  end
  if device.timer then
    local reply = cli:ask("Hijacking Safe Mode from someone - unroll/release/don't take it [u/r/d]: ", true)
    if reply ~= "u" and reply ~= "r" then return end
    if reply == "u" then state.revert(device) end
    device.timer = nil
  end
  state.arm(device, math.huge, cli)
  return "[Safe Mode taken]"
end

return routeros
