-- FortiOS's tables: "config" opens one, "edit" an entry in it, and "next" or "end" applies what was typed.
local import = ...
local editor, layout, state = import "lib/editor", import "lib/layout", import "lib/state"

local fortios = {}

local BRANCHES = " system firewall router log user vpn antivirus webfilter "
local NOT_FOUND = "entry not found in datasource\nCommand fail. Return code -3"

local function entry(name)
  name = name:gsub('"', "")
  return "edit " .. (name:find("^%d+$") and name or '"' .. name .. '"')
end

fortios.style = {
  indent = "    ",
  closer = function(header) return header:find("^edit") and "next" or "end" end,
  hides_empty = "^config ",
  plain = function(line) return line:find("^edit ") and entry(line:sub(6)) or line end,
  setting = function(text) return text:match("^set %S+") end,
  ordered = function(header) return header:find("^config firewall policy") end,
}

local function descend(cli, header)
  local path = { unpack(cli.path or {}) }
  path[#path + 1] = header
  cli.path = path
  editor.change(cli, function(store) store:open(path) end)
end

---Applies a change to the table that is open, at once.
local function change_table(cli, names, change)
  local path, entries = cli.path, {}
  editor.commit(cli)
  local store = cli.device.store
  for i, name in ipairs(names) do
    entries[i] = store:find(store:open(path), entry(name))
    if not entries[i] then return NOT_FOUND end
  end
  editor.change(cli, function() change(store, store:open(path), unpack(entries)) end)
  editor.commit(cli)
end

local verbs = {}

function verbs.config(cli, rest) descend(cli, "config " .. rest) end

function verbs.edit(cli, name)
  if name == "0" then -- It stands for the next free number.
    for _, line in ipairs(layout.live(cli.device.store:at(cli.path) or { children = {} })) do
      name = math.max(name, tonumber(line.text:match("%d+$") or 0))
    end
    name = tostring(name + 1)
  end
  descend(cli, entry(name))
end

function verbs.set(cli, rest)
  local path, text = cli.path, "set " .. rest:gsub(" ENC SH2" .. ("%x"):rep(8), " ENC SH2")
  while layout.in_quotation(text) do
    local more, key = cli.terminal:readline("> ", { quote = cli.model.quote })
    if key then return end
    text = text .. "\n" .. more
  end
  editor.change(cli, function(store) store:set(path, text) end)
end

function verbs.append(cli, rest)
  local path, key, values = cli.path, rest:match("^(%S+)(.*)$")
  editor.change(cli, function(store)
    local old = store:rival(store:open(path), "set " .. key)
    store:set(path, (old and old.text or "set " .. key) .. values)
  end)
end

function verbs.unset(cli, key)
  local path = cli.path
  editor.change(cli, function(store) store:unset(path, "set " .. key) end)
end

function verbs.delete(cli, name)
  return change_table(cli, { name }, function(store, _, line) store:remove(line) end)
end

function verbs.move(cli, rest)
  local name, where, other = rest:match("^(%S+) (%a+) (%S+)$")
  if where ~= "before" and where ~= "after" or name == other then return "command parse error before '" .. rest .. "'" end
  return change_table(cli, { name, other }, function(store, section, line, anchor) store:move(section, line, anchor, where == "after") end)
end

function fortios.grammar(cli, line)
  if line:find("^#") then return "" end
  local verb, rest = line:match("^(%S+) +(.+)$")
  local store = cli.device.store
  if not verbs[verb] then return nil end
  if not cli.path and not (verb == "config" and (BRANCHES:find(" " .. rest:match("%S+") .. " ", 1, true) or store:at { line })) then return nil end
  return verbs[verb](cli, rest) or ""
end

local function global_setting(device, key)
  local section = device.store:at { "config system global" }
  local line = section and device.store:rival(section, "set " .. key)
  return line and line.text:match("%S+$")
end

---With cfg-save revert, a device that is left idle with unsaved changes restarts. The setting itself is saved.
local function follow_save_mode(device)
  local mode = global_setting(device, "cfg-save") or "automatic"
  if mode == "automatic" then
    device.saved, device.unsaved = nil, false
  elseif not device.saved then
    state.save(device)
  end
  device.restart_timer = nil
  if mode == "revert" and device.unsaved then state.arm_restart(device, tonumber(global_setting(device, "cfg-revert-timeout") or "") or 600) end
end

---Returns the action that applies what was typed, and closes blocks up to one that verb opened.
local function closing(verb)
  return function(cli)
    editor.commit(cli)
    follow_save_mode(cli.device)
    local path = { unpack(cli.path) }
    while #path > 0 and not table.remove(path):find("^" .. verb) do end
    cli.path = #path > 0 and path or nil
  end
end

function fortios.save(cli)
  state.save(cli.device)
  follow_save_mode(cli.device)
  return "config saved."
end

---@type table<string, Action>
fortios.commands = {
  ["next"] = closing "edit",
  ["end"] = closing "config",
  ["abort"] = function(cli) cli.path, cli.pending = nil, {} end,
  ["show"] = function(cli)
    local shown = editor.candidate(cli):at(cli.path) or { children = {} }
    for depth = #cli.path, 1, -1 do shown = { children = { { text = cli.path[depth], opened = true, children = shown.children } } } end
    return layout.print(shown, fortios.style)
  end,
}

return fortios
