-- One client's visit: the login, and then a command at a time.
local import = ...
local commands, editor, indented, state = import "lib/commands", import "lib/editor", import "lib/indented", import "lib/state"

local LOGIN_ATTEMPTS = 3

---@class Cli
---@field device SimulatedDevice
---@field model Model
---@field terminal Terminal
---@field user? string
---@field privileged boolean
---@field path? string[] the blocks that are open, in configuration mode
---@field mode? string the name of the mode, where the path does not tell it
---@field collect? fun(line: string) takes each line, while a text is being typed
---@field line? string the line of configuration that is being handled
---@field pending { apply: fun(store: Store), line: string, depth: integer }[] the changes that wait for a commit
---@field session? string the name under which changes wait, on a device that otherwise applies them at once
---@field boots integer how often the device had restarted when the client came
---@field count integer the number of the next command
---@field done? boolean
local Cli = {}
Cli.__index = Cli

function Cli.new(device, terminal)
  local self = { device = device, model = device.model, terminal = terminal, pending = {}, count = 1, boots = device.boots }
  self.privileged = not device.model.enable
  return setmetatable(self, Cli)
end

---Fills in {host}, {user} and the like.
function Cli:expand(text)
  return (text:gsub("{(%a+)}", function(name)
    local device = self.device
    if name == "host" then return device.hostname end
    if name == "serial" then return import("lib/network").serial(self) end
    if name == "user" then return self.user end
    if name == "now" then return os.date("!%a %b %d %H:%M:%S %Y") end
    if name == "changed" then return os.date("!%H:%M:%S UTC %a %b %d %Y", device.changed) end
    if name == "bytes" then return #device.store:text() end
    if name == "count" then return self.count end
  end))
end

---Asks for a line, or with one_key for a key, which is echoed.
function Cli:ask(question, one_key)
  if not one_key then return self.terminal:readline(self:expand(question)) end
  self.terminal:write(self:expand(question))
  local key = self.terminal:key()
  self.terminal:write(key:gsub("%c", "") .. "\n")
  return key
end

---Asks for a secret. Where none was set, any is right.
function Cli:admits(question, secret)
  local typed = self.terminal:readline(question, { hidden = true })
  return secret == nil or typed == secret
end

function Cli:login()
  local login, options = self.model.login, self.device.options
  self.terminal:write(self:expand(login.greeting or ""))
  if login.pause then self:ask(login.pause, true) end
  for _ = 1, LOGIN_ATTEMPTS do
    local name = not login.username and (options.username or "") or nil
    while login.username and (name or "") == "" do name = self:ask(login.username) end
    self.user = login.suffix and name:gsub(login.suffix, "") or name
    if self:admits(login.password, options.password) and (options.username or self.user) == self.user then
      self.terminal:write(self:expand(login.welcome or ""))
      return true
    end
    self.terminal:write(login.refusal)
  end
  return false
end

function Cli:prompt()
  local prompts = self.model.prompts
  local prompt = self.path and prompts.config or not self.privileged and prompts.user or prompts.privileged
  if type(prompt) == "function" then prompt = prompt(self) end
  return self:expand(prompt):gsub("{mode}", function() return indented.mode(self) end)
end

---Returns the commands that can be given outside configuration mode.
function Cli:commands() return self.privileged and self.device.privileged or self.device.unprivileged end

function Cli:refusal(line)
  local caret = self.model.caret and (" "):rep(#self:prompt():match("[^\r\n]*$")) .. "^\n" or ""
  return caret .. self.model.invalid:gsub("{line}", function() return line end)
end

---Runs a command from list, and returns its output, or nil if there is no such command.
function Cli:run(list, line)
  local action, rest = commands.find(list, line)
  local command, pipe = line:match("^(.-)%s*|%s*(.*)$")
  local filter = not action and command and commands.filter(pipe)
  if filter then action, rest = commands.find(list, command) end
  if not action then return nil end
  local output = type(action) == "string" and self:expand(action) or action(self, rest) or ""
  return filter and filter(output) or output
end

function Cli:answer(line)
  local on_line = self.device.options.on_line
  local output = on_line and on_line(line, self.path and "config" or "exec")
  if type(output) == "string" then return output end
  if self.model.interpret then return self.model.interpret(self, line) end
  if self.path then return editor.run(self, line) or self:refusal(line) end
  return self:run(self:commands(), line) or self.model.configure.modeless and editor.run(self, line) or self:refusal(line)
end

---Prints a command's output, unless a fault strikes.
function Cli:print(output)
  local terminal, options = self.terminal, self.device.options
  if output ~= "" and output:sub(-1) ~= "\n" then output = output .. "\n" end
  if options.slow then
    terminal:flush()
    sleep(options.slow)
  end
  if terminal:happens(options.log) then
    local at = output:find("\n", math.floor(terminal:random() * #output), true) or 0
    output = output:sub(1, at) .. self:expand(self.model.log):format(terminal:random() * 1000) .. "\n" .. output:sub(at + 1)
  end
  local stalls, drops = terminal:happens(options.stall), terminal:happens(options.drop)
  if not stalls and not drops then return terminal:page(output, self.model.pager) end
  terminal:write(output:sub(1, math.floor(terminal:random() * #output)))
  self.done = true
  while not drops do terminal:key() end -- until the client gives up
end

function Cli:converse()
  local model = self.model
  local editing = { quote = model.quote, erase = model.erase, hotkeys = model.hotkeys }
  function editing.help(line) return commands.help(self.path and self.device.configuring or self:commands(), line) end
  if model.interpret then editing.help = nil end
  self.done = not self:login()
  while not self.done do
    local line, key = self.terminal:readline(self:prompt(), editing)
    state.run_timers(self.device)
    line = line:match("^%s*(.-)%s*$")
    if self.boots ~= self.device.boots then
      self.done = true
    elseif line ~= "" then
      self:print(self:answer(line))
      self.count = self.count + 1
    elseif key == "\26" and #self.pending == 0 then
      self.path, self.collect, self.mode, self.session = nil, nil, nil, nil
    elseif model.hotkeys and model.hotkeys[key] then
      self:print(model.hotkeys[key](self, "") or "")
    end
  end
  state.release(self)
  self.terminal:flush()
end

function Cli:serve()
  local ended, failure = pcall(self.converse, self)
  if ended then return end
  state.release(self) -- The line has dropped.
  error(failure, 0)
end

return Cli
