-- The device's end of the line: keys in, text out, and the faults of a poor link.
local ANYTHING = re [[(?s).+]]
local LONGEST_LINE = 4096
local ERASE = "\b \b"

---@class Terminal
---@field rows integer the height of a page, or 0 with the pager off
local Terminal = {}
Terminal.__index = Terminal

---@param session Session
---@param options SimulatorOptions
---@param seed integer
function Terminal.new(session, options, seed)
  local self = { session = session, options = options, state = seed % 2147483646 + 1, typed = "", at = 1, queued = {}, rows = 24 }
  setmetatable(self, Terminal)
  for _ = 1, 3 do self:random() end -- Near seeds start alike.
  return self
end

---Returns a number in [0, 1). Each client has its own sequence, so that a seed
---gives the same faults however clients overlap.
function Terminal:random()
  self.state = self.state * 48271 % 2147483647
  return (self.state - 1) / 2147483646
end

---Draws whether a fault with this chance happens now.
function Terminal:happens(chance)
  return chance ~= nil and self:random() < chance
end

---Queues text, which leaves when the device next waits.
function Terminal:write(text)
  self.queued[#self.queued + 1] = text:gsub("\n", "\r\n")
end

function Terminal:flush()
  local text = table.concat(self.queued)
  self.queued = {}
  local longest = math.max(8, #text / 2)
  while self.options.split and #text > 1 do
    local length = 1 + math.floor(self:random() * longest)
    self.session:send(text:sub(1, length))
    text = text:sub(length + 1)
    sleep(0.001) -- Else TCP would join the pieces again.
  end
  self.session:send(text)
end

function Terminal:await()
  if self.at > #self.typed then
    self:flush()
    self.typed, self.at = self.session:expect(ANYTHING).text, 1
  end
end

---Returns the next key. Enter is "\n".
function Terminal:key()
  self:await()
  self.at = self.at + 1
  return self.typed:sub(self.at - 1, self.at - 1)
end

---Returns the next run of ordinary characters, or else the next key.
function Terminal:keys()
  self:await()
  local run = self.typed:match("^[^%c?]+", self.at)
  if not run then return self:key() end
  self.at = self.at + #run
  return run
end

---@class Editing
---@field hidden? boolean
---@field help? fun(line: string): string what ? prints; with it, a tab is a key too
---@field quote? string the key after which the next is text
---@field erase? string the key that erases the line, if not Ctrl-U
---@field hotkeys? table<string, Action> keys that end the line at once

---Reads a line as a device's editor does. Ctrl-C and Ctrl-Z give "" and that key.
---@param editing? Editing
---@return string line, string? key
function Terminal:readline(prompt, editing)
  editing = editing or {}
  local line, erase = "", editing.erase or "\21"
  local function echo(text) if not editing.hidden then self:write(text) end end
  self:write(prompt)
  while true do
    local keys, text = self:keys(), nil
    if keys == "\n" then
      self:write("\n")
      return line
    elseif keys == "\3" or keys == "\26" then
      self:write(keys == "\3" and "^C\n" or "^Z\n")
      return "", keys
    elseif editing.hotkeys and editing.hotkeys[keys] then
      self:write("\n")
      return "", keys
    elseif keys == "\b" or keys == "\127" or keys == erase then
      local count = math.min(#line, keys == erase and #line or 1)
      echo(ERASE:rep(count))
      line = line:sub(1, #line - count)
    elseif keys == "?" and editing.help then
      self:write("?\n" .. editing.help(line) .. "\n" .. prompt:match("[^\n]*$") .. line)
    elseif keys == editing.quote then
      text = self:key()
    elseif not keys:find("^%c") or keys == "\t" and not editing.help then
      text = keys
    end
    if text then
      text = text:sub(1, LONGEST_LINE - #line)
      line = line .. text
      echo(text)
    end
  end
end

---Prints text that ends with a line end, a page at a time.
---@param pager { text: string, erase: string, all: string? }?
function Terminal:page(text, pager)
  if not pager or self.rows == 0 then return self:write(text) end
  local room = math.max(1, self.rows - 1)
  for line in text:gmatch("[^\n]*\n?") do
    if room == 0 and line ~= "" then
      self:write(pager.text)
      local key = self:key()
      self:write(pager.erase)
      if key == "q" or key == "Q" or key == "\3" then return end
      room = key == "\n" and 1 or key == pager.all and math.huge or math.max(1, self.rows - 1)
    end
    self:write(line)
    room = room - 1
  end
end

return Terminal
