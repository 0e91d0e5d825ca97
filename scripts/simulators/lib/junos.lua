-- Junos's configuration mode: a candidate that is edited, compared and committed.
local import = ...
local editor, layout, state, statements = import "lib/editor", import "lib/layout", import "lib/state", import "lib/statements"

local junos = {}

local HIERARCHIES = [[ version system interfaces protocols routing-options policy-options snmp vlans firewall security chassis routing-instances
  groups apply-groups applications class-of-service forwarding-options ]]
local NOT_FOUND = "warning: statement not found"

local function compare(cli)
  if #cli.pending == 0 then return "" end
  return table.concat(statements.compare(cli.device.store:root(), editor.candidate(cli):root(), "", {}))
end

local function display_set(store) return table.concat(statements.as_commands(store:root(), "", {})) end

function junos.display_set(cli) return display_set(cli.device.store) end

local verbs = {}

function verbs.set(cli, words)
  editor.change(cli, function(store) statements.set(store, words) end)
end

function verbs.delete(cli, words)
  local found
  editor.change(cli, function(store) found = statements.delete(store, words) end)
  editor.candidate(cli)
  if not found then return NOT_FOUND end
end

function verbs.edit(cli, words) cli.path = words end

function verbs.show(cli, words)
  local section = statements.find(editor.candidate(cli), words)
  return section and layout.print(section, statements.style)
end

local function switching(inactive)
  return function(cli, words)
    if not statements.find(editor.candidate(cli), words) then return NOT_FOUND end
    editor.change(cli, function(store)
      local line, section = statements.find(store, words)
      if line then store:rewrite(section, line, line.text).inactive = inactive end
    end)
  end
end
verbs.deactivate, verbs.activate = switching(true), switching(nil)

function verbs.insert(cli, words)
  local at = #words
  while at > 0 and words[at] ~= "before" and words[at] ~= "after" do at = at - 1 end
  local function pair(store)
    local line, section = statements.find(store, { unpack(words, 1, at - 1) })
    return section, line, line and section and store:find(section, table.concat(words, " ", at + 1))
  end
  local _, moved, anchor = pair(editor.candidate(cli))
  if not anchor or moved == anchor then return "error: statement not found" end
  editor.change(cli, function(store)
    local section, line, other = pair(store)
    if other then store:move(section, line, other, words[at] == "after") end
  end)
end

function junos.grammar(cli, line)
  local typed, words = statements.words(line), { unpack(cli.path) }
  local verb = verbs[typed[1] == "del" and "delete" or typed[1]]
  for i = 2, #typed do words[#words + 1] = typed[i] end
  if not verb or #words == 0 and verb ~= verbs.show then return nil end
  local top = words[1]
  if top and not HIERARCHIES:gsub("\n", " "):find(" " .. top .. " ", 1, true) and not cli.device.store:find(cli.device.store:root(), top) then return nil end
  return verb(cli, words) or ""
end

---Returns the action that enters the mode. Edits that were left in the shared candidate are still there.
---@param kind? "exclusive"|"private"
function junos.configure(kind)
  return function(cli)
    local left = cli.device.left_pending
    if left and kind then return "error: configuration database modified" end
    cli.path, cli.pending, cli.shares, cli.device.left_pending = {}, left or {}, not kind, nil
    return (kind and "warning: uncommitted changes will be discarded on exit\n" or "") .. "Entering configuration mode" ..
      (left and "\nThe configuration has been changed but not committed" or "")
  end
end

local function leave(cli)
  local modified = compare(cli) ~= ""
  if modified then
    local reply, key = cli:ask("Exit with uncommitted changes? [yes,no] (yes) ")
    if key or reply ~= "yes" and reply ~= "" then return end
  end
  if modified and cli.shares then cli.device.left_pending = cli.pending end
  cli.path, cli.pending = nil, {}
  return "Exiting configuration mode"
end

local function top(cli) cli.path = {} end

local function exit(cli) return (#cli.path > 0 and top or leave)(cli) end

local function commit(cli)
  cli.device.timer = nil
  if #cli.pending == 0 then state.remember(cli.device) end
  editor.commit(cli)
  return "commit complete"
end

---@type table<string, Action>
junos.commands = {
  ["exit"] = exit,
  ["quit"] = exit,
  ["exit configuration-mode"] = leave,
  ["top"] = top,
  ["up"] = function(cli)
    local _, text = statements.locate(editor.candidate(cli), cli.path)
    cli.path = { unpack(cli.path, 1, #cli.path - #statements.words(text or "?")) }
  end,
  ["run *"] = function(cli, rest) return cli:run(cli:commands(), rest) or cli:refusal(rest) end,
  ["show | compare"] = compare,
  ["show | display set"] = function(cli) return display_set(editor.candidate(cli)) end,
  ["commit"] = commit,
  ["commit comment *"] = commit,
  ["commit and-quit"] = function(cli) return commit(cli) .. "\n" .. leave(cli) end,
  ["commit check"] = function(cli)
    cli.device.timer = nil -- As on the device, it confirms too.
    return "configuration check succeeds"
  end,
  ["commit confirmed *"] = function(cli, rest)
    local minutes = tonumber(rest:match("^%d+") or 10)
    state.arm(cli.device, minutes * 60)
    editor.commit(cli)
    return ("commit confirmed will be automatically rolled back in %d minutes unless confirmed\ncommit complete"):format(minutes)
  end,
  ["rollback *"] = function(cli, rest)
    local number = tonumber(rest == "" and 0 or rest)
    local text = cli.device.history[number or -1]
    if number ~= 0 and not text then return "error: no such rollback: " .. rest end
    cli.pending = {}
    if text then editor.change(cli, function(store) store:load(text) end) end
    return "load complete"
  end,
}

return junos
