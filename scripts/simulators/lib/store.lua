-- A configuration, kept as the lines that show it. Indentation gives the blocks,
-- so a real device's backup can be loaded, changed and shown again.

-- Settings that have one value, which a new line replaces.
local SINGLE = {
  "^hostname ", "^sysname ", "^host%-name ", "^description ", "^name ", "^ip address ", "^mtu ", "^speed ", "^duplex ",
  "^switchport mode ", "^switchport access vlan ", "^snmp%-server location ", "^snmp%-server contact ", "^set %S+ ",
  "^configure snmp sys%a+ ", "^/system identity ", "^config snmp system_%a+ ",
}

---@class Style
---@field indent string what each level of a block adds
---@field separator? string the line after a block at the top level
---@field closer? fun(header: string): string the line that closes a block
---@field indented_top? boolean lines of the top level may be indented too

---@class Store
---@field lines string[]
local Store = {}
Store.__index = Store

---@param style Style
function Store.new(text, style)
  local lines = {}
  for line in text:gmatch("([^\n]*)\n") do lines[#lines + 1] = line end
  return setmetatable({ lines = lines, style = style }, Store)
end

function Store:text()
  self.shown = self.shown or table.concat(self.lines, "\n") .. "\n"
  return self.shown
end

function Store:insert(at, line)
  table.insert(self.lines, at, line)
  self.shown = nil
end

function Store:delete(first, last)
  for _ = first, last do table.remove(self.lines, first) end
  self.shown = nil
end

local function depth(line) return #line:match("^ *") end

---Returns the last line inside the block that starts at index, which is index if there is none.
function Store:body_end(index)
  local last, level = index, depth(self.lines[index])
  while self.lines[last + 1] and depth(self.lines[last + 1]) > level do last = last + 1 end
  return last
end

---Returns the first line in a block, nested blocks apart, that satisfies wanted.
function Store:find(block, wanted)
  local index = block.first
  while index <= block.last do
    if wanted((self.lines[index]:gsub("^ +", ""))) then return index end
    index = (self.style.indented_top and block.indent == "" and index or self:body_end(index)) + 1
  end
end

---Returns the extent of the block that path leads to, and makes it if need be.
---@param path string[] the headers of nested blocks
function Store:open(path)
  local style, block = self.style, { first = 1, last = #self.lines, indent = "" }
  for level, header in ipairs(path) do
    local index = self:find(block, function(line) return line == header end)
    if not index then
      index = block.last + 1
      local closer = style.closer and style.closer(header) or level == 1 and style.separator
      if closer then self:insert(index, block.indent .. closer) end
      self:insert(index, block.indent .. header)
    end
    block = { first = index + 1, last = self:body_end(index), indent = block.indent .. style.indent }
  end
  return block
end

function Store:set(path, text)
  local block, setting = self:open(path), nil
  for _, pattern in ipairs(SINGLE) do setting = setting or text:match(pattern) end
  local index = self:find(block, function(line) return line == text or setting and line:sub(1, #setting) == setting end)
  local indent = index and self.lines[index]:match("^ *") or block.indent
  if index then self:delete(index, index) end
  self:insert(index or block.last + 1, indent .. text)
end

---Removes the lines and blocks that begin with the words of text.
function Store:unset(path, text)
  while true do
    local index = self:find(self:open(path), function(line) return (line:gsub(";$", "") .. " "):sub(1, #text + 1) == text .. " " end)
    if not index then return end
    local last = self:body_end(index)
    self:delete(index, last > index and self.style.closer and last + 1 or last)
  end
end

---Replaces the lines from one that starts with command to the next that holds closing.
function Store:set_text(command, lines, closing)
  local at = #self.lines + 1
  for index, line in ipairs(self.lines) do
    if line:sub(1, #command) == command then
      local last, from = index, #command + #closing + 2
      while last < #self.lines and not self.lines[last]:find(closing, from, true) do last, from = last + 1, 1 end
      self:delete(index, last)
      at = index
      break
    end
  end
  for offset, line in ipairs(lines) do self:insert(at + offset - 1, line) end
end

return Store
