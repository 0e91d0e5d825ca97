-- device.simulator: joins a platform's model to a user's options.
local import = ...
local Cli, Store, Terminal = import "lib/cli", import "lib/store", import "lib/terminal"
local commands, state, vocabulary = import "lib/commands", import "lib/state", import "lib/vocabulary"

---What a platform's file in the folder above returns. Its texts may hold {host} and the like.
---@class Model
---@field extends? string a model whose fields it keeps, unless it gives them; tables are merged
---@field hostname string
---@field login { greeting: string?, pause: string?, username: string?, suffix: string?, password: string, refusal: string, welcome: string? }
---@field enable? { password: string, refusal: string, attempts: integer? }
---@field prompts table<"user"|"privileged"|"config", string|fun(cli: Cli): string>
---@field quote? string
---@field erase? string the key that erases a line, if not Ctrl-U
---@field hotkeys? table<string, Action>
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
---@field saves_itself? boolean it has no saved configuration apart from the running one
---@field configure ModelConfigure
---@field interpret? fun(cli: Cli, line: string): string replaces all of the above that is about commands

---@class ModelConfigure
---@field commands? table<string, Action> those of configuration mode that are no settings
---@field shows? string a pattern for the commands of other modes that work in it
---@field grammar? fun(cli: Cli, line: string): string? takes the settings, if lib/indented does not
---@field hostname string a pattern that finds the name in the configuration
---@field modeless? boolean settings need no mode
---@field commits? boolean changes wait for a commit
---@field history? boolean commits can be undone
---@field uncommitted? string is asked before changes are lost
---@field leaving_trial? string is asked before a commit on trial is
---@field acknowledgement? string
---@field negate? string the rest is for lib/indented
---@field blocks? table<string, string> the first word or two of a header, and its mode
---@field nested? table<string, string[]> the first word of a header, and patterns for the headers inside it
---@field policies? table<string, string> the first word of a section that is typed whole, and its last line
---@field lists? table<string, true> commands whose numbers add up
---@field physical? string[] patterns for the sections that cannot be removed
---@field literal_names? boolean interfaces keep their names as typed
---@field adds_addresses? boolean an interface's new address does not replace the old
---@field names_ports? boolean port 80 is shown as www
---@field removes_whole_lists? boolean negating an entry of a numbered ACL removes all of it
---@field banner? { invitation: string, opens: string?, terminator: string?, delimiter: string? }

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

---A style with no rules of its own for lines has those of IOS.
local function style_of(model)
  local rules = model.style.setting and {} or { plain = vocabulary.plain, setting = vocabulary.setting, number = vocabulary.number, ordered = vocabulary.ordered }
  if model.configure.adds_addresses then
    function rules.setting(text) return text:find("^ip address ") and text or vocabulary.setting(text) end
  end
  rules.hostname = model.configure.hostname
  return setmetatable(rules, { __index = model.style })
end

---@param options SimulatorOptions
---@return fun(session: Session)
return function(platform, options)
  local model, answers, listings = model_of(platform), as_actions(options.commands), import "lib/show" (platform)
  local config = starting_config(model, options)
  ---All clients of one simulator share it.
  ---@class SimulatedDevice
  local device = {
    model = model,
    options = options,
    first_config = config,
    store = Store.new(config, style_of(model)),
    saved = not model.saves_itself and config or nil,
    history = {}, ---@type string[] the configuration before each commit, the newest first
    checkpoints = {}, ---@type table<string, string>
    boots = 0,
    timer = nil, ---@type Timer?
    restart_timer = nil, ---@type Timer?
    changed = os.time(),
    unprivileged = commands.list(answers, model.commands, listings),
    privileged = commands.list(answers, model.privileged, model.commands, listings),
    configuring = commands.list(model.configure.commands),
  }
  device.hostname = options.hostname or ("\n" .. device.store:text()):match(model.configure.hostname) or model.hostname
  local clients = 0
  return function(session)
    clients = clients + 1
    state.run_timers(device)
    Cli.new(device, Terminal.new(session, options, (options.seed or 1) * 7919 + clients)):serve()
  end
end
