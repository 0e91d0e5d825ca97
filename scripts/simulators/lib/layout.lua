-- From the text of a configuration to its lines and sections, and back.

---@class Style
---@field indent string what each level of a section adds
---@field separator? string the line after a section at the top
---@field closer? fun(header: string, depth: integer): string? the line that closes a section
---@field closer_inside? boolean that line is indented as the section's own are
---@field braces? boolean a line ends in a semicolon, or opens a brace
---@field hides_empty? string a pattern for the sections that are not shown while empty
---@field prepare? fun(text: string): string brings a text into indented form
---@field plain? fun(line: string): string the text that a line is found by
---@field setting? fun(text: string): string? lines with the same setting replace each other
---@field keys? fun(text: string): string[] what Store:matching finds a line by
---@field number? fun(text: string): integer? the number that gives a line its place
---@field ordered? fun(header: string, text: string): boolean whether a line that comes back goes to the end
---@field hostname string a pattern that finds the name
---@field names_by_section? boolean that pattern sees the header too
local layout = {}

local CLOSERS = {
  ["exit"] = true, ["exit-address-family"] = true, ["exit-vrf"] = true, ["end-policy"] = true, ["end-set"] = true,
  ["next"] = true, ["end"] = true, ["}"] = true,
}

---Whether a text leaves a quotation open.
function layout.in_quotation(text) return select(2, text:gsub("\\.", ""):gsub('"', "")) % 2 == 1 end

---For a line that free text follows, returns its command and a test for the last line of that text.
local function free_text(text)
  local command, delimiter, rest = text:match("^(banner %S+) +(%^?.)(.*)$")
  if not command then command, delimiter, rest = text:match("^(header %a+ ?%a*) +(%p)(.*)$") end
  if command then
    if delimiter ~= "^C" then delimiter, rest = delimiter:sub(1, 1), delimiter:sub(2) .. rest end
    return command, not rest:find(delimiter, 1, true) and function(line) return line:find(delimiter, 1, true) end
  end
  local last = text:find("^banner %a+$") and "^EOF$" or text:find("^macro name ") and "^@$" or text:find("^certificate [%a -]*%x+$") and "^%s*quit$"
  if last then return text, function(line) return line:find(last) end end
  if text:find('^set .*"') and layout.in_quotation(text) then return text, layout.in_quotation end
  return text
end

---@param style Style
---@return Line
function layout.read(text, style)
  local root = { children = {}, indent = -1 }
  local open, next_line = { root }, (style.prepare and style.prepare(text) or text):gmatch("([^\n]*)\n")
  for shown in next_line do
    local spaces, words = shown:match("^( *)(.-) *$")
    local indent, closes = #spaces, CLOSERS[words]
    local line, ended = { shown = shown, indent = indent, children = {} }, nil
    local level = closes and style.closer_inside and indent - #style.indent or indent
    while #open > 1 and open[#open].indent >= level do ended = table.remove(open) end
    local comment = words == "" or words:find("^[!#;]") or words:find("^/%*")
    if ended and ended.indent == level and (closes or comment and (#ended.children > 0 or ended.tail)) then
      ended.tail = (ended.tail and ended.tail .. "\n" or "") .. shown
      if closes then open[#open + 1] = ended end
    else
      table.insert(open[#open].children, line)
    end
    if not comment and not closes then
      local command, is_last = free_text(words)
      while is_last do
        local more = next_line()
        line.shown = more and line.shown .. "\n" .. more or line.shown
        is_last = more and not is_last(more) and is_last
      end
      line.text, open[#open + 1] = style.plain and style.plain(command) or command, line
      if style.braces then line.shown, line.note, line.inactive = nil, words:match("; (##.*)$"), words:find("^inactive: ") end
      if style.prepare then line.shown = nil end
    end
  end
  return root
end

---Returns the lines of a section that are there, without comments.
function layout.live(section)
  local lines = {}
  for _, line in ipairs(section.children) do
    if line.text and not line.gone then lines[#lines + 1] = line end
  end
  return lines
end

local function is_empty(section)
  for _, line in ipairs(section.children) do
    if line.text and not line.gone then return false end
  end
  return true
end

local function print_line(out, line, style, depth)
  local indent, empty = style.indent:rep(depth), is_empty(line)
  local head, tail = line.shown or (line.indent and not style.prepare and (" "):rep(line.indent) or indent) .. line.text, line.tail
  if style.braces and line.text then
    head = indent .. (line.inactive and "inactive: " or "") .. line.text .. (empty and ";" or " {") .. (line.note and " " .. line.note or "")
    tail = not empty and indent .. "}" or nil
  elseif empty and style.hides_empty and (line.opened or #line.children > 0) and line.text:find(style.hides_empty) then
    return
  elseif line.opened then
    local closer = style.closer and style.closer(line.text, depth)
    tail = closer and indent .. (style.closer_inside and style.indent or "") .. closer
    if depth == 0 and style.separator then tail = (tail and tail .. "\n" or "") .. style.separator end
  end
  out[#out + 1] = head
  for _, child in ipairs(line.children) do
    if not child.gone then print_line(out, child, style, depth + 1) end
  end
  out[#out + 1] = tail or nil
end

---Returns the text of the lines in a section.
---@param style Style
function layout.print(section, style)
  local out = {}
  for _, line in ipairs(section.children) do
    if not line.gone then print_line(out, line, style, 0) end
  end
  return #out > 0 and table.concat(out, "\n") .. "\n" or ""
end

return layout
