-- A configuration as sections and lines. A real device's backup can be loaded,
-- changed and shown again, and a change costs the same however long it is.
local import = ...
local layout = import "lib/layout"

---@class Line
---@field text? string what was typed to make it; a comment has none
---@field shown? string how it is printed, if not as text
---@field tail? string what is printed after its children
---@field children Line[]
---@field gone? boolean a removed line keeps its place, in case it comes back
---@field index? { text: table<string, Line>, setting: table<string, Line>, keys: table<string, Line[]>? }

---@class Store
---@field style Style
---@field hostname? string the last that was set
local Store = {}
Store.__index = Store

---@param style Style
function Store.new(text, style) return setmetatable({ printed = text, style = style }, Store) end

---Replaces all of it.
function Store:load(text)
  self.printed, self.top, self.hostname = text, nil, ("\n" .. text):match(self.style.hostname)
end

function Store:text()
  self.printed = self.printed or layout.print(self.top, self.style)
  return self.printed
end

---A configuration that is only shown is never taken apart.
function Store:root()
  self.top = self.top or layout.read(self.printed, self.style)
  return self.top
end

local function first_words(text)
  local keys = {}
  for stop in (text .. " "):gmatch("%S() ") do keys[#keys + 1] = text:sub(1, stop - 1) end
  return keys
end

function Store:setting(text) return self.style.setting and self.style.setting(text) or text end

function Store:enter(index, line)
  index.text[line.text], index.setting[self:setting(line.text)] = line, line
  for _, key in ipairs(index.keys and (self.style.keys or first_words)(line.text) or {}) do
    local lines = index.keys[key] or {}
    index.keys[key], lines[#lines + 1] = lines, { line = line, text = line.text }
  end
end

function Store:index(section, with_keys)
  if not section.index or with_keys and not section.index.keys then
    section.index = { text = {}, setting = {}, keys = with_keys and {} }
    for _, line in ipairs(section.children) do
      if line.text and not (line.gone and section.index.text[line.text]) then self:enter(section.index, line) end
    end
  end
  return section.index
end

---Returns the line of a section that has just this text.
function Store:find(section, text)
  local line = self:index(section).text[text]
  return line and not line.gone and line.text == text and line or nil
end

---Returns the line that text would replace.
function Store:rival(section, text)
  local line = self:index(section).setting[self:setting(text)]
  return line and not line.gone and line or nil
end

---Returns the lines of a section that have a key: by default, those that start with its words.
function Store:matching(section, key)
  local index, lines, kept, seen = self:index(section, true), {}, {}, {}
  for _, entry in ipairs(index.keys[key] or {}) do
    if not entry.line.gone and entry.line.text == entry.text and not seen[entry.line] then
      lines[#lines + 1], kept[#kept + 1], seen[entry.line] = entry.line, entry, true
    end
  end
  index.keys[key] = kept
  return lines
end

---Gives a line another text, in the same place.
function Store:rewrite(section, line, text, shown)
  if line.text ~= text or shown then line.text, line.shown, line.note = text, shown, nil end
  line.gone, self.printed = nil, nil
  self:enter(self:index(section), line)
  if text:find("[Nn]ame") or text:find("prompt") then
    local header = self.style.names_by_section and section.text and "\n" .. section.text or ""
    self.hostname = (header .. "\n" .. (section.text and self.style.indent or "") .. text .. "\n"):match(self.style.hostname) or self.hostname
  end
  return line
end

---Adds a line at the end of a section, or where its number puts it.
function Store:append(section, text, shown)
  local line, children = { children = {} }, section.children
  local at, number = #children + 1, self.style.number and self.style.number(text)
  while number and at > 1 and (self.style.number(children[at - 1].text or "") or 0) > number do at = at - 1 end
  self:index(section)
  table.insert(children, at, line)
  return self:rewrite(section, line, text, shown)
end

---Adds a line, in place of any that it replaces.
function Store:put(section, text, shown)
  local old = self:find(section, text) or self:index(section).setting[self:setting(text)]
  local keeps_place = old and not (old.gone and self.style.ordered and self.style.ordered(section.text or "", text))
  return keeps_place and self:rewrite(section, old, text, shown) or self:append(section, text, shown)
end

function Store:remove(line)
  line.gone, self.printed = true, nil
  for _, child in ipairs(line.children) do
    if child.text then self:remove(child) end
  end
end

---Puts a line before or after another of its section.
function Store:move(section, line, other, after)
  local children = {}
  for _, child in ipairs(section.children) do
    if child == other and not after then children[#children + 1] = line end
    if child ~= line then children[#children + 1] = child end
    if child == other and after then children[#children + 1] = line end
  end
  section.children, self.printed = children, nil
end

---Returns the section that a list of headers leads to, or nil.
function Store:at(path)
  local section = self:root()
  for _, header in ipairs(path) do section = section and self:find(section, header) end
  return section
end

---Returns that section, and makes it if need be.
function Store:open(path)
  local section = self:root()
  for _, header in ipairs(path) do
    local found = self:find(section, header)
    section = found or self:put(section, header)
    section.opened = section.opened or not found and section.tail == nil and section.shown == nil
  end
  return section
end

function Store:set(path, text, shown) return self:put(self:open(path), text, shown) end

---Removes the line that is text, or else those that start with its words.
function Store:unset(path, text)
  local section = self:at(path)
  if not section then return end
  local exact = self:find(section, text)
  for _, line in ipairs(exact and { exact } or self:matching(section, text)) do self:remove(line) end
end

return Store
