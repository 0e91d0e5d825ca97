-- Turns a platform's listings into commands.
local import = ...
local dialects, network = import "lib/listings", import "lib/network"

local function entries_of(cli, dialect, kind)
  if kind == "self" then return { { name = cli.device.hostname, serial = network.serial(cli) } } end
  local ports = (dialect.ports or network.interfaces)(cli)
  if kind == "interfaces" then return ports end
  local peers = network.peers(cli, ports)
  return kind == "neighbors" and { peers[1] } or peers
end

local function fill(text, values)
  return (text:gsub("[^\n]*\n", function(line)
    local whole = true
    line = line:gsub("{(%a+):?(%d*)}", function(field, width)
      whole = whole and values[field] ~= nil
      local value = tostring(values[field])
      return value .. (" "):rep((tonumber(width) or 0) - #value)
    end)
    return whole and line or ""
  end))
end

---@param dialect Dialect
---@param listing Listing
local function print_listing(cli, dialect, listing)
  local parts = {}
  for _, entry in ipairs(entries_of(cli, dialect, listing.of)) do
    entry.mac = entry.mac and network.grouped(entry.mac, unpack(dialect.mac))
    entry.short = entry.port and entry.port:gsub("^%a+", dialect.short or {})
    entry.state = listing.states and listing.states[entry.disabled and 2 or 1]
    table.insert(parts, fill(listing.each, entry))
  end
  local totals = { count = #parts }
  return fill(listing.heading or "", totals) .. (#parts == 0 and listing.none or table.concat(parts)) .. fill(listing.footer or "", totals)
end

---@return table<string, Action>
return function(platform)
  local dialect, actions = dialects[platform], {}
  for command, listing in pairs(dialect and dialect.commands or {}) do
    actions[command] = function(cli) return print_listing(cli, dialect, listing) end
  end
  return actions
end
