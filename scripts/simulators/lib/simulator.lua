-- device.simulator: joins a platform's model to a user's options.
local import = ...
local Cli, Store, Terminal = import "lib/cli", import "lib/store", import "lib/terminal"
local commands = import "lib/commands"

---What a platform's file in the folder above returns. Its texts may hold {host} and the like.
---@class Model
---@field extends? string a model whose fields it keeps, unless it gives them; tables are merged
---@field hostname string
---@field login { greeting: string?, pause: string?, username: string?, suffix: string?, password: string, refusal: string, welcome: string? }
---@field enable? { password: string, refusal: string, attempts: integer? }
---@field prompts table<"user"|"privileged"|"config", string|fun(cli: Cli): string>
---@field quote? string
---@field pager? { text: string, erase: string, all: string? }
---@field invalid string
---@field caret? boolean
---@field log string a format for a number
---@field commands table<string, Action> never inherited
---@field privileged? table<string, Action> likewise
---@field heading? string what the device writes above the configuration
---@field config string
---@field ending? string
---@field style Style
---@field configure table
---@field interpret? fun(cli: Cli, line: string): string replaces all of the above that is about commands

local function model_of(name)
  local own = import(name)
  if not own.extends then return own end
  local model = {}
  for key, value in pairs(model_of(own.extends)) do model[key] = value end
  model.commands, model.privileged, model.heading = nil, nil, nil
  for key, value in pairs(own) do
    if type(value) == "table" and type(model[key]) == "table" then
      value = setmetatable(value, { __index = model[key] })
    end
    model[key] = value
  end
  return model
end

---A user's answers are plain text, and their functions see only the further words.
local function as_actions(answers)
  local actions = {}
  for command, answer in pairs(answers or {}) do
    actions[command] = function(_, rest)
      if type(answer) == "function" then return tostring(answer(rest) or "") end
      return answer
    end
  end
  return actions
end

local function starting_config(model, options)
  if not options.config then return (model.config:gsub("{host}", function() return options.hostname or model.hostname end)) end
  local text, ending = options.config:gsub("\r\n", "\n"):gsub("\n*$", "") .. "\n", model.ending or ""
  return text:sub(-#ending - 1) == "\n" .. ending and text:sub(1, -#ending - 1) or text
end

---@param options SimulatorOptions
---@return fun(session: Session)
return function(platform, options)
  local model, answers = model_of(platform), as_actions(options.commands)
  ---All clients of one simulator share it.
  ---@class SimulatedDevice
  local device = {
    model = model,
    options = options,
    store = Store.new(starting_config(model, options), model.style),
    changed = os.time(),
    unprivileged = commands.list(answers, model.commands),
    privileged = commands.list(answers, model.privileged, model.commands),
    configuring = commands.list(model.configure.commands),
  }
  device.hostname = options.hostname or ("\n" .. device.store:text()):match(model.configure.hostname) or model.hostname
  local clients = 0
  return function(session)
    clients = clients + 1
    Cli.new(device, Terminal.new(session, options, (options.seed or 1) * 7919 + clients)):serve()
  end
end
