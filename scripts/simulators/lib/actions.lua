-- What commands do, for the models to name.
local import = ...
local editor, state = import "lib/editor", import "lib/state"

local act = {}

function act.nothing() end

function act.logout(cli) cli.done = true end

function act.enable(cli)
  local enable = cli.model.enable
  if cli.privileged then return end
  for _ = 1, enable.attempts or 1 do
    cli.privileged = cli:admits(enable.password, cli.device.options.enable)
    if cli.privileged then return end
  end
  return enable.refusal
end

function act.disable(cli) cli.privileged = false end

---Sets the height of a page to the number given, or turns the pager off.
function act.page_length(cli, rest)
  if not cli.device.options.pager then cli.terminal.rows = math.max(0, math.floor(tonumber(rest:match("^%d+")) or 0)) end
end

---Returns the action that prints the running configuration, or the saved one, after a preamble.
function act.show_config(preamble, saved)
  return function(cli)
    local model, device = cli.model, cli.device
    local heading = not device.options.config and model.heading or ""
    return cli:expand((preamble or "") .. heading) .. (saved and state.saved(device) or device.store:text()) .. (model.ending or "")
  end
end

function act.show_saved(preamble) return act.show_config(preamble, true) end

---Returns the action that enters configuration mode with a remark.
function act.configure(remark)
  return function(cli)
    cli.path = {}
    return remark
  end
end

---Leaves configuration mode, and asks first if that would lose changes.
function act.leave(cli)
  local timer, trial = cli.device.timer, cli.model.configure.leaving_trial
  if trial and timer and timer.owner == cli then
    if not cli:ask(trial):find("^[yY]") then return end
    state.revert(cli.device)
  end
  local question = #cli.pending > 0 and cli.model.configure.uncommitted
  local reply, key = "n", nil
  if question then reply, key = cli:ask(question) end
  if key or not reply:find("^[ynYN]") then return end
  if reply:find("^[yY]") then editor.commit(cli) end
  cli.path, cli.pending = nil, {}
end

function act.up(cli)
  if #cli.path == 0 then return act.leave(cli) end
  cli.path = { unpack(cli.path, 1, #cli.path - 1) }
end

---Returns the action that commits, which also confirms a commit on trial.
function act.commit(remark)
  return function(cli)
    cli.device.timer = nil
    editor.commit(cli)
    return remark
  end
end

function act.discard(cli)
  cli.path, cli.pending = nil, {}
  state.release(cli)
end

---@class Question
---@field [1] string
---@field key? boolean it takes one key, with no Enter
---@field default? boolean Enter alone agrees

---Returns the action that asks the questions and then, if all were agreed to, does something.
---@param questions Question[]
---@param action Action
function act.after(questions, action)
  return function(cli, rest)
    for _, question in ipairs(questions) do
      local reply, key = cli:ask(question[1], question.key)
      if key or not (reply:find("^[yY]") or question.default and not reply:find("^[nN\3]")) then return end
    end
    return type(action) == "string" and action or action(cli, rest)
  end
end

function act.save(remark)
  return function(cli)
    state.save(cli.device)
    return remark
  end
end

return act
