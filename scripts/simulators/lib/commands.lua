-- Finding what a typed line means, with the abbreviations that devices allow.
local commands = {}

---@alias Action string|fun(cli: Cli, rest: string): string?

function commands.words(text)
  local words = {}
  for word in text:gmatch("%S+") do words[#words + 1] = word end
  return words
end

---Returns the word of a list that word is, or is short for.
function commands.spelt_out(word, list)
  local found
  for _, known in ipairs(list) do
    if known == word then return known end
    if not found and #word >= 3 and known:sub(1, #word) == word then found = known end
  end
  return found
end

---Turns tables of commands into a list to search, the earlier tables first.
---A command that ends in * takes any further words.
---@param ... table<string, Action>?
function commands.list(...)
  local list = {}
  for rank = 1, select("#", ...) do
    for command, action in pairs(select(rank, ...) or {}) do
      local name, open = command:gsub(" %*$", "")
      list[#list + 1] = { name = name, words = commands.words(name), open = open > 0, action = action, rank = rank }
    end
  end
  table.sort(list, function(a, b)
    if a.rank ~= b.rank then return a.rank < b.rank end
    return a.name < b.name
  end)
  return list
end

---Returns how many of the typed words begin the command's, and whether they are spelt out.
local function agreement(command, typed)
  local exact = true
  for i, word in ipairs(command.words) do
    if not typed[i] or word:sub(1, #typed[i]) ~= typed[i] then return i - 1, exact end
    exact = exact and word == typed[i]
  end
  return #command.words, exact
end

---@return Action? action, string? rest
function commands.find(list, line)
  local typed, found = commands.words(line), nil
  for _, command in ipairs(list) do
    local count, exact = agreement(command, typed)
    if count == #command.words and (count == #typed or command.open) then
      found = exact and command or found or command
      if exact then break end
    end
  end
  if found then return found.action, table.concat(typed, " ", #found.words + 1) end
end

---Returns what ? prints after line.
function commands.help(list, line)
  local typed, lines = commands.words(line), {}
  for _, command in ipairs(list) do
    if agreement(command, typed) == #typed then lines[#lines + 1] = "  " .. command.name .. "\n" end
  end
  return #lines > 0 and table.concat(lines) or "  <cr>\n"
end

local FILTERS = {
  include = function(found) return found end,
  exclude = function(found) return not found end,
  begin = function(found, kept) return found or kept end,
  section = function(found, kept, line) return found and not line:find("^ ") or kept and line:find("^ ") end,
}
FILTERS.match, FILTERS.grep, FILTERS.except = FILTERS.include, FILTERS.include, FILTERS.exclude

---Returns the function that applies what follows a pipe sign to an output.
---@return (fun(output: string): string)?
function commands.filter(pipe)
  if pipe == "no-more" or pipe == "display omit" then return function(output) return output end end
  local name, expression = pipe:match("^(%S+) +(.+)$")
  local valid, pattern = pcall(re, expression)
  for known, keeps in pairs(FILTERS) do
    if valid and known:sub(1, #name) == name then
      return function(output)
        local lines, kept = {}, false
        for line in output:gmatch("[^\n]+") do
          kept = keeps(re.match(line, pattern) ~= nil, kept, line)
          if kept then lines[#lines + 1] = line .. "\n" end
        end
        return table.concat(lines)
      end
    end
  end
end

return commands
