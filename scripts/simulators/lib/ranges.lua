-- Lists of VLANs and ports, such as "10,20-22" or "10 20 to 22".
local ranges = {}

local HIGHEST = 4094

---Returns the numbers in a list, or nil if it is none.
function ranges.read(list)
  local numbers = {}
  for part in list:gsub(" to ", "-"):gmatch("[^, ]+") do
    local first, last = part:match("^(%d+)%-(%d+)$")
    first = tonumber(first or part:match("^%d+$") or "")
    last = tonumber(last or "") or first
    if not first or last < first or last > HIGHEST or #numbers > HIGHEST then return nil end
    for number = first, last do numbers[#numbers + 1] = number end
  end
  return numbers[1] and numbers
end

local function write(set, spaced)
  local numbers, parts = {}, {}
  for number in pairs(set) do numbers[#numbers + 1] = number end
  table.sort(numbers)
  for _, first in ipairs(numbers) do
    local last = first
    while not set[first - 1] and set[last + 1] do last = last + 1 end
    if not set[first - 1] then parts[#parts + 1] = first .. (last > first and (spaced and " to " or "-") .. last or "") end
  end
  return table.concat(parts, spaced and " " or ",")
end

---Adds numbers to the list that follows command in a section, or takes them out of it.
---@param store Store
function ranges.adjust(store, section, command, numbers, adding, spaced)
  local set, line = {}, nil
  for _, each in ipairs(store:matching(section, command)) do
    local members = #each.children == 0 and ranges.read((each.text:sub(#command + 2):gsub("^add ", "")))
    if members and (command ~= "vlan" or #members > 1) then
      for _, number in ipairs(members) do set[number] = true end
      store:remove(each)
      line = line or each
    end
  end
  for _, number in ipairs(numbers) do set[number] = adding or nil end
  if not next(set) then return end
  local text = command .. " " .. write(set, spaced)
  return line and store:rewrite(section, line, text) or store:put(section, text)
end

return ranges
