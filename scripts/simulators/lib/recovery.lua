-- Actions that restart a device, or bring an earlier configuration back.
local import = ...
local editor, state = import "lib/editor", import "lib/state"

local recovery = {}

function recovery.restart(cli)
  state.restart(cli.device)
  cli.done = true
end

---Returns the action that first offers to save any changes, and then goes on.
---@param question Question
---@param action Action
function recovery.offer_save(question, action)
  return function(cli, rest)
    if cli.device.unsaved then
      local reply, key = cli:ask(question[1], question.key)
      if key or not reply:find("^[ynYN]") then return end
      if reply:find("^[yY]") then state.save(cli.device) end
    end
    return action(cli, rest)
  end
end

---Returns the action that takes a time, in minutes or as hours:minutes, and gives it to another in seconds.
function recovery.timed(action)
  return function(cli, rest)
    local seconds = state.seconds(rest, 60)
    return not seconds and cli:refusal(rest) or action(cli, seconds)
  end
end

function recovery.restart_later(cli, seconds) state.arm_restart(cli.device, seconds) end

---Returns the action that cancels a restart, and says one thing or, if none was due, another.
function recovery.cancel_restart(remark, otherwise)
  return function(cli)
    local was_due = cli.device.restart_timer
    cli.device.restart_timer = nil
    return was_due and remark or otherwise
  end
end

---Returns the action that says when the device restarts.
---@param format string takes the minutes
function recovery.show_restart(format, otherwise)
  return function(cli)
    local timer = cli.device.restart_timer
    return timer and cli:expand(format:format(math.ceil((timer.due - state.now(cli.device)) / 60))) or otherwise
  end
end

---Returns the action that ends the timer: it keeps the change, or with reverts undoes it.
function recovery.end_timer(reverts, remark, otherwise)
  return function(cli)
    if not cli.device.timer then return otherwise end
    if reverts then state.revert(cli.device) end
    cli.device.timer = nil
    return remark
  end
end

---Returns the action that commits for some seconds, and no longer than the client stays in configuration mode.
function recovery.trial_commit(least, most, remark)
  return function(cli, rest)
    local seconds = state.seconds(rest == "" and "600" or rest:gsub(" persist.*", ""), 1)
    if not seconds or seconds < least or seconds > most then return cli:refusal(rest) end
    state.arm(cli.device, seconds, not rest:find(" persist") and cli or nil)
    editor.commit(cli)
    return remark
  end
end

---Returns the action that goes back by the given number of commits.
function recovery.undo_commits(remark, otherwise)
  return function(cli, rest)
    local text = cli.device.history[tonumber(rest) or 0]
    if not text then return otherwise end
    state.remember(cli.device)
    state.restore(cli.device, text)
    return remark
  end
end

---Returns the action that keeps the running configuration under the name given.
function recovery.checkpoint(remark)
  return function(cli, rest)
    cli.device.checkpoints[rest:match("^%S*")] = cli.device.store:text()
    return remark
  end
end

---Returns the action that puts a checkpoint, or the saved configuration, in force.
function recovery.replace(remark, otherwise)
  return function(cli, rest)
    local name = rest:match("^%S*")
    local text = name:find("startup") and state.saved(cli.device) or cli.device.checkpoints[name]
    if not text then return otherwise end
    state.restore(cli.device, text)
    return remark
  end
end

---Returns the lines that only one of two texts has, with - for the first and + for the second.
function recovery.differences(old, new)
  local lines = {}
  for _, side in ipairs { { old, new, "-" }, { new, old, "+" } } do
    local others = {}
    for line in side[2]:gmatch("[^\n]+") do others[line] = (others[line] or 0) + 1 end
    for line in side[1]:gmatch("[^\n]+") do
      others[line] = (others[line] or 0) - 1
      if others[line] < 0 then lines[#lines + 1] = side[3] .. line .. "\n" end
    end
  end
  return table.concat(lines)
end

---Returns the action that shows what is not saved, or says that all is.
function recovery.show_unsaved(otherwise)
  return function(cli)
    local differences = recovery.differences(state.saved(cli.device), cli.device.store:text())
    return differences ~= "" and differences or otherwise
  end
end

function recovery.show_uncommitted(cli) return recovery.differences(cli.device.store:text(), editor.candidate(cli):text()) end

return recovery
