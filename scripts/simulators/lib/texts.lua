-- Commands that take several lines of text: banners, macros, certificates and policies.
local texts = {}

---Reads on, with no prompt, until closing, and returns what came before it.
local function read_until(cli, text, closing, invitation)
  local lines = { text .. "\n" }
  if not text:find(closing, 1, true) then cli.terminal:write(invitation) end
  while not ((#lines > 1 and "\n" or "") .. lines[#lines]):find(closing, 1, true) do lines[#lines + 1] = cli.terminal:readline("") .. "\n" end
  text = table.concat(lines)
  return text:sub(1, text:find(closing, 1, true) - 1)
end

---Returns the command of a banner or a macro and how it is shown, once its text has been typed.
local function unprompted(cli, line)
  local style = cli.model.configure.banner
  if line:find("^macro name %S+$") then
    return line, line .. read_until(cli, "", "\n@\n", "Enter macro commands one per line. End with the character '@'.\n") .. "\n@"
  end
  local command, delimiter, text = line:match(style and style.opens or "^(banner %a+) *(%S?)(.*)$")
  if not style or not command or (delimiter == "") ~= (style.terminator ~= nil) then return nil end
  local closing = style.terminator and "\n" .. style.terminator .. "\n" or delimiter
  text = read_until(cli, text, closing, style.invitation:format(style.terminator or delimiter))
  local shown = style.delimiter or delimiter
  return command, style.terminator and command .. text .. "\n" .. style.terminator or command .. " " .. shown .. text .. shown
end

---Takes the lines that follow in a mode of their own, up to the last, and stores them as one.
local function collect(cli, change, path, header, last, mode)
  local lines, indent, outer = { (" "):rep(#path) .. header }, (" "):rep(#path + 2), cli.path
  cli.path, cli.mode = { header }, mode
  function cli.collect(line)
    if line:find("^endif") or line:find("^else") then indent = indent:sub(3) end
    lines[#lines + 1] = (line == last and #path == 0 and "" or indent) .. line
    if line:find(" then$") or line == "else" then indent = indent .. "  " end
    if line ~= last then return end
    cli.collect, cli.mode, cli.path = nil, nil, #path > 0 and outer or {}
    change(cli, function(store)
      local stored = store:set(path, header, table.concat(lines, "\n"))
      stored.children, stored.index, stored.tail = {}, nil, #path == 0 and "!" or nil
    end)
  end
end

---Handles a line that starts a text, and reports whether it did.
function texts.run(cli, line, change)
  local last = (cli.model.configure.policies or {})[line:match("^(%S+) %S+$") or ""]
  if last and #cli.path == 0 then
    collect(cli, change, {}, line, last, "-rpl")
  elseif line:find("^certificate [%a -]*%x+$") and #cli.path == 1 then
    collect(cli, change, cli.path, line, "quit", "-pki-hexmode")
  else
    local command, shown = unprompted(cli, line)
    if not command then return false end
    cli.path = {}
    change(cli, function(store) store:set({}, command, shown) end)
  end
  return true
end

return texts
