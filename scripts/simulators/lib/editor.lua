-- How lines of configuration reach the device: at once, or by a commit.
local import = ...
local Store, commands, indented, state = import "lib/store", import "lib/commands", import "lib/indented", import "lib/state"

local editor = {}

---Applies a change at once, or keeps it for the commit.
---@param change fun(store: Store)
function editor.change(cli, change)
  cli.pending[#cli.pending + 1] = { apply = change, line = cli.line, depth = #(cli.path or {}) }
  if not cli.model.configure.commits and not cli.session then editor.commit(cli) end
end

function editor.commit(cli)
  local device = cli.device
  if #cli.pending == 0 then return end
  if cli.model.configure.history then state.remember(device) end
  for _, change in ipairs(cli.pending) do change.apply(device.store) end
  cli.pending, device.changed, device.unsaved = {}, os.time(), device.saved ~= nil
  device.hostname = device.store.hostname or device.hostname
end

---Returns the configuration as a commit would make it.
---@return Store
function editor.candidate(cli)
  local pending = cli.pending
  if #pending == 0 then return cli.device.store end
  pending.store, pending.applied = pending.store or Store.new(cli.device.store:text(), cli.device.store.style), pending.applied or 0
  for i = pending.applied + 1, #pending do pending[i].apply(pending.store) end
  pending.applied = #pending
  return pending.store
end

---Returns the lines that wait for a commit, as they were typed.
function editor.pending_lines(cli)
  local lines = {}
  for i, change in ipairs(cli.pending) do lines[i] = (" "):rep(change.depth) .. change.line .. "\n" end
  return table.concat(lines)
end

---The grammar of a device with no modes, whose configuration is its commands.
---@param adding string[] the first words that add a line
---@param removing table<string, string> a first word that removes a line, and the one that had added it
function editor.flat(adding, removing)
  return function(cli, line)
    local first, rest = line:match("^(%S+)( .+)$")
    local verb = first and commands.spelt_out(first, adding)
    if removing[first or ""] then
      editor.change(cli, function(store) store:unset({}, removing[first] .. rest) end)
    elseif verb then
      editor.change(cli, function(store) store:set({}, verb .. rest) end)
    else
      return nil
    end
    return (cli.model.configure.acknowledgement or ""):format(line)
  end
end

---Returns what the device says to a line of configuration, or nil if it refuses it.
function editor.run(cli, line)
  local configure = cli.model.configure
  cli.line = line
  if cli.collect then return cli.collect(line) or "" end
  local outside = cli.path and line:match("^do +(.+)")
  if outside then return cli:run(cli:commands(), outside) end
  if not cli.privileged then return nil end
  local output = cli.path and cli:run(cli.device.configuring, line)
  if not output and cli.path and configure.shows and line:find(configure.shows) then output = cli:run(cli:commands(), line) end
  return output or (configure.grammar or indented.run)(cli, line, editor.change)
end

return editor
