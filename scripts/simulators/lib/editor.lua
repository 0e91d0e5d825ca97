-- What a line of configuration does. The vocabulary is wide but shallow: a line
-- is judged by its first word, and then kept as it was typed.
local import = ...
local commands = import "lib/commands"

local GLOBAL = commands.words [[
  hostname sysname aaa access-list acl alias archive banner boot cdp clock crypto dns domain-name enable errdisable feature
  header info-center ldap-server line lldp local-user log logging login mac monitor ntp ntp-service object password
  privilege radius-server route scheduler service sflow snmp snmp-agent snmp-server sntp ssh stp system tacacs-server
  telnet time timesync user-interface username version vtp ]]
local INNER = commands.words [[
  description address-family bandwidth bgp channel-group default deny duplex encapsulation exec-timeout ip ipv4 ipv6 load-interval
  match mtu name nameif negotiation neighbor network passive-interface permit port redistribute remark router-id rule
  security-level service-policy set shutdown spanning-tree speed standby storm-control switchport tagged transport untagged vrf ]]
local GLOBAL_IP = "^ip[v46]* (%a+)"
local GLOBAL_AFTER_IP = { route = true, domain = true, name = true, prefix = true, ssh = true, http = true, host = true, routing = true }

local editor = {}

---Applies a change at once, or keeps it for the commit.
---@param change fun(store: Store)
function editor.change(cli, change)
  cli.pending[#cli.pending + 1] = change
  if not cli.model.configure.commits then editor.commit(cli) end
end

function editor.commit(cli)
  local device = cli.device
  for _, change in ipairs(cli.pending) do change(device.store) end
  cli.pending, device.changed, device.unsaved = {}, os.time(), true
  device.hostname = ("\n" .. device.store:text()):match(cli.model.configure.hostname) or device.hostname
end

---Returns the name of the present mode, for a prompt.
function editor.mode(cli)
  local header = cli.path and cli.path[1]
  for words, mode in pairs(header and cli.model.configure.blocks or {}) do
    if header:sub(1, #words + 1) == words .. " " then return mode end
  end
  return ""
end

local function spelt_out(word, vocabulary)
  local found
  for _, known in ipairs(vocabulary) do
    if known == word then return known end
    if not found and #word >= 3 and known:sub(1, #word) == word then found = known end
  end
  return found
end

---Reads the text of a banner, which runs to its delimiter or terminator.
local function banner(cli, line)
  local style = cli.model.configure.banner
  local command, delimiter, text = line:match("^(banner %a+) *(%S?)(.*)$")
  if not command or (delimiter == "") ~= (style.terminator ~= nil) then return nil end
  local closing = style.terminator and "\n" .. style.terminator .. "\n" or delimiter
  text = text .. "\n"
  if not text:find(closing, 1, true) then cli.terminal:write(style.invitation:format(style.terminator or delimiter)) end
  while not text:find(closing, 1, true) do text = text .. cli.terminal:readline("") .. "\n" end
  text = text:sub(1, text:find(closing, 1, true) - 1)
  local shown = style.terminator and command .. text .. closing or command .. " ^C" .. text .. "^C\n"
  local lines = {}
  for each in shown:gmatch("([^\n]*)\n") do lines[#lines + 1] = each end
  cli.path = {}
  editor.change(cli, function(store) store:set_text(command, lines, style.terminator or "^C") end)
  return ""
end

local function opens_block(configure, text)
  for words in pairs(configure.blocks) do
    if text:sub(1, #words + 1) == words .. " " then return true end
  end
  return false
end

---The grammar of IOS and its kin, where a header opens a block and a word negates a line.
local function indented(cli, line)
  local configure = cli.model.configure
  if line:find("^[!#]") then return "" end
  if configure.banner and line:find("^banner ") then return banner(cli, line) end
  local negated = line:match("^" .. configure.negate .. " +(.+)")
  local first, rest = (negated or line):match("^(%S+)(.*)$")
  local inner = spelt_out(first, INNER)
  local word = spelt_out(first, { "interface", "router", "vlan", "route-map" }) or inner or spelt_out(first, GLOBAL)
  if not word then return nil end
  local text = word .. rest
  local header = opens_block(configure, text)
  if header or word ~= inner or GLOBAL_AFTER_IP[text:match(GLOBAL_IP) or ""] then cli.path = {} end
  local path = cli.path
  if negated then
    editor.change(cli, function(store) store:unset(path, text) end)
  elseif header then
    cli.path = { text }
    editor.change(cli, function(store) store:open({ text }) end)
  else
    editor.change(cli, function(store) store:set(path, text) end)
  end
  return ""
end

---The grammar of a device with no modes, whose configuration is its commands.
---@param adding string[] the first words that add a line
---@param removing table<string, string> a first word that removes a line, and the one that had added it
function editor.flat(adding, removing)
  return function(cli, line)
    local first, rest = line:match("^(%S+)( .+)$")
    if removing[first or ""] then
      editor.change(cli, function(store) store:unset({}, removing[first] .. rest) end)
    elseif first and spelt_out(first, adding) then
      editor.change(cli, function(store) store:set({}, spelt_out(first, adding) .. rest) end)
    else
      return nil
    end
    return (cli.model.configure.acknowledgement or ""):format(line)
  end
end

---Returns what the device says to a line of configuration, or nil if it refuses it.
function editor.run(cli, line)
  local outside = cli.path and line:match("^do +(.+)")
  if outside then return cli:run(cli:commands(), outside) end
  if not cli.privileged then return nil end
  return cli.path and cli:run(cli.device.configuring, line) or (cli.model.configure.grammar or indented)(cli, line)
end

return editor
