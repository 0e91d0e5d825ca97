-- Junos's statements: how the words of a command become blocks, and how blocks are shown.
local import = ...
local layout = import "lib/layout"

local statements = {}

local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do set[word] = true end
  return set
end

-- A keyword that takes a name, and may stand several times.
local NAMED = set_of [[
  unit family address term policy-statement prefix-list filter group neighbor area interface user route host file server community
  policy rule rule-set security-zone next-hop ]]
-- A keyword with one value.
local SINGLE = set_of [[
  host-name domain-name description mtu speed vlan-id class uid encrypted-password location contact time-zone router-id
  autonomous-system peer-as local-address type message authorization interface-mode instance-type version metric local-preference ]]
local LISTS = set_of "members import export apply-groups authentication-order protocol port source-port destination-port"
-- What follows these is a block or a statement of its own, though it may look like a value.
local HOLDERS = set_of "interfaces vlans routing-instances groups name-server source-address destination-address"
local ORDERED = set_of "term policy rule"

local WORD = re [["(?:[^"\\]|\\.)*"|\S+]]

---Splits a command. As on the device, a word keeps its quotes only if it needs them.
function statements.words(line)
  local words = {}
  for word in re.gmatch(line, WORD) do words[#words + 1] = word:match('^"([%w._/:-]+)"$') or word end
  return words
end

statements.style = {
  indent = "    ",
  braces = true,
  plain = function(line) return (line:gsub("^inactive: ", ""):gsub("; ##.*$", ""):gsub(";$", ""):gsub(" {$", "")) end,
  setting = function(text)
    local keyword = text:match("^(%S+) ")
    return (SINGLE[keyword] or LISTS[keyword] or text:find("^%S+ %[")) and keyword or text
  end,
  ordered = function(_, text) return ORDERED[text:match("^%S+")] end,
}

---Returns the last of the words from first on that make one statement in a section.
local function statement_end(store, section, words, first)
  for last = math.min(#words, first + 5), first, -1 do
    if store:find(section, table.concat(words, " ", first, last)) then return last end
  end
  local keyword, value = words[first], words[first + 1]
  if not value or HOLDERS[keyword] then return first end
  if LISTS[keyword] or value == "[" then return #words end
  local is_name = HOLDERS[section.text or ""] or keyword:find("[^%l-]")
  local is_value = first + 1 == #words and value:find("[^%l-]") and not is_name
  return (NAMED[keyword] or SINGLE[keyword] or is_value) and first + 1 or first
end

local function values_of(text)
  local values = {}
  for i, word in ipairs(statements.words(text)) do
    if i > 1 and word ~= "[" and word ~= "]" then values[#values + 1] = word end
  end
  return values
end

---Adds the values in text to a list, or takes them out.
local function adjust_list(store, section, text, adding)
  local keyword, old = text:match("^%S+"), store:rival(section, text)
  local values, given, seen = {}, {}, {}
  for _, value in ipairs(values_of(text)) do given[value] = true end
  for _, value in ipairs(values_of((old and old.text or keyword) .. (adding and text:sub(#keyword + 1) or ""))) do
    if not seen[value] and (adding or not given[value]) then values[#values + 1], seen[value] = value, true end
  end
  if #values == 0 then return old and store:remove(old) end
  store:put(section, keyword .. " " .. (#values == 1 and values[1] or "[ " .. table.concat(values, " ") .. " ]"))
end

local function is_list(store, section, text)
  local keyword = text:match("^(%S+) ")
  return keyword and (LISTS[keyword] or text:find("^%S+ %[") or not SINGLE[keyword] and store:rival(section, keyword .. " ["))
end

---Returns the block that holds the last statement in words, and that statement. Only with make are blocks added.
function statements.locate(store, words, make)
  local section, first = store:root(), 1
  while section do
    local last = statement_end(store, section, words, first)
    local text = table.concat(words, " ", first, last)
    if last == #words then return section, text end
    section, first = store:find(section, text) or make and store:put(section, text), last + 1
  end
end

function statements.find(store, words)
  if #words == 0 then return store:root() end
  local section, text = statements.locate(store, words)
  return section and store:find(section, text), section
end

function statements.set(store, words)
  local section, text = statements.locate(store, words, true)
  if is_list(store, section, text) then return adjust_list(store, section, text, true) end
  local line = store:put(section, text)
  if text:find("^encrypted%-password ") then line.note = "## SECRET-DATA" end
end

---Reports whether there was something to delete.
function statements.delete(store, words)
  local section, text = statements.locate(store, words)
  if not section then return false end
  local exact = store:find(section, text)
  local lines = exact and { exact } or store:matching(section, text)
  if #lines == 0 and is_list(store, section, text) and store:rival(section, text) then
    adjust_list(store, section, text, false)
    return true
  end
  for _, line in ipairs(lines) do
    line.inactive = nil
    store:remove(line)
  end
  if #words > 1 and section == store:find(store:root(), words[1]) and not statements.holds_any(section) then store:remove(section) end
  return #lines > 0
end

function statements.holds_any(section)
  for i = #section.children, 1, -1 do
    if section.children[i].text and not section.children[i].gone then return true end
  end
end

---Adds to out the set commands that make the statements in a section.
function statements.as_commands(section, path, out)
  for _, line in ipairs(layout.live(section)) do
    local keyword = line.text:match("^(%S+) %[")
    if statements.holds_any(line) then
      statements.as_commands(line, path .. line.text .. " ", out)
    else
      for _, value in ipairs(keyword and values_of(line.text) or { line.text }) do
        out[#out + 1] = "set " .. path .. (keyword and keyword .. " " or "") .. value .. "\n"
      end
    end
    if line.inactive then out[#out + 1] = "deactivate " .. path .. line.text .. "\n" end
  end
  return out
end

local function marked(sign, line)
  return (layout.print({ children = { line } }, statements.style):gsub("[^\n]+", sign .. "   %0"))
end

---Adds to out what "show | compare" says of a section that both configurations have.
function statements.compare(old, new, path, out)
  local had, has, own, deeper, position = {}, {}, {}, {}, 0
  for i, line in ipairs(layout.live(old)) do had[line.text] = { line = line, position = i } end
  for _, line in ipairs(layout.live(new)) do has[line.text] = line end
  for _, line in ipairs(layout.live(old)) do
    if not has[line.text] then own[#own + 1] = marked("-", line) end
  end
  for _, line in ipairs(layout.live(new)) do
    local before = had[line.text]
    if not before then
      own[#own + 1] = marked("+", line)
    else
      local switched, moved = not before.line.inactive ~= not line.inactive, ORDERED[line.text:match("^%S+")] and before.position < position
      local state = switched and (line.inactive and "inactive: " or "active: ") or ""
      if switched or moved then own[#own + 1] = "!    " .. state .. line.text .. " { ... }\n" end
      position, deeper[#deeper + 1] = math.max(position, before.position), line
    end
  end
  if #own > 0 then out[#out + 1] = "[edit" .. path .. "]\n" .. table.concat(own) end
  for _, line in ipairs(deeper) do statements.compare(had[line.text].line, line, path .. " " .. line.text, out) end
  return out
end

return statements
