-- What a device remembers besides its running configuration: the saved one, past commits, and a timer.
local state = {}

local MAX_HISTORY = 50

---@class Timer
---@field due number the time, on the device's clock
---@field restores? string the configuration to go back to; without one, the device restarts
---@field owner? Cli it also runs out when this client leaves
---@field name? string

function state.now(device) return (device.options.clock or os.time)() end

---Puts a whole configuration in force.
function state.restore(device, text)
  device.store:load(text)
  device.hostname, device.changed = device.store.hostname or device.hostname, os.time()
  device.unsaved = text ~= state.saved(device)
end

---Returns what the device would start with.
function state.saved(device) return device.saved or device.store:text() end

function state.save(device) device.saved, device.unsaved = device.store:text(), false end

---Ends every session, and loses what was not saved.
function state.restart(device)
  device.timer, device.restart_timer, device.boots = nil, nil, device.boots + 1
  state.restore(device, state.saved(device))
end

---Keeps the configuration as it is before a commit.
function state.remember(device)
  table.insert(device.history, 1, device.store:text())
  device.history[MAX_HISTORY + 1] = nil
end

---Starts the timer that brings back the present configuration. One that runs keeps its own.
---@param owner? Cli
function state.arm(device, seconds, owner)
  device.timer = { due = state.now(device) + seconds, restores = device.timer and device.timer.restores or device.store:text(), owner = owner }
end

function state.arm_restart(device, seconds) device.restart_timer = { due = state.now(device) + seconds } end

---Does now what the timer would have done.
function state.revert(device)
  local text = device.timer.restores
  device.timer = nil
  state.remember(device)
  state.restore(device, text)
end

---Nobody can see a timer run out but by talking to the device, so this is called before each answer.
function state.run_timers(device)
  if device.timer and state.now(device) >= device.timer.due then state.revert(device) end
  if device.restart_timer and state.now(device) >= device.restart_timer.due then state.restart(device) end
end

---Reverts the change whose timer belongs to a client that leaves.
function state.release(cli)
  if cli.device.timer and cli.device.timer.owner == cli then state.revert(cli.device) end
end

---Reads "5", "1:30" or "00:05:00" as seconds. A lone number counts the given unit.
function state.seconds(text, unit)
  local hours, minutes, seconds = text:match("^(%d+):(%d%d):?(%d*)$")
  if hours then return hours * 3600 + minutes * 60 + (tonumber(seconds) or 0) end
  return text:find("^%d+$") and text * unit or nil
end

return state
