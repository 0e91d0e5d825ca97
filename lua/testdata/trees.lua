-- For random configurations A and B of one platform: the commands from A to B give B, and a rollback gives A.
local platform, template, rounds = ...

-- In a template, "? " before a line makes it optional, and "~ " after it shuffles the lines in it.
-- <a|b> is a choice, in which \n is a line break. A line that starts with "= " continues the one before it.
local CLOSERS = { ["end"] = true, next = true, ["}"] = true, exit = true, ["exit-address-family"] = true, ["end-policy"] = true, ["end-set"] = true }

local function outline(text)
  local open = { { indent = -1 } }
  for spaces, words in text:gmatch("( *)([^\n]+)") do
    local line = { indent = #spaces, spaces = spaces, text = words }
    if words:find("^= ") then
      open[#open].text = open[#open].text .. "\n" .. words:sub(3)
    else
      if platform == "mikrotik_routeros" and not words:find("^[?~ ]*[/#]") then line.indent = 1 end
      while open[#open].indent > line.indent do table.remove(open) end
      if open[#open].indent == line.indent and CLOSERS[words] then
        open[#open].closer = spaces .. words
      else
        if open[#open].indent == line.indent then table.remove(open) end
        table.insert(open[#open], line)
        open[#open + 1] = line
      end
    end
  end
  return open[1]
end

local function choose(choices)
  local list = {}
  for choice in (choices .. "|"):gmatch("(.-)|") do list[#list + 1] = choice end
  return list[math.random(#list)]
end

local function generate(section, shuffles, out)
  local lines = { unpack(section) }
  for i = shuffles and #lines or 0, 2, -1 do
    local other = math.random(i)
    lines[i], lines[other] = lines[other], lines[i]
  end
  for _, line in ipairs(lines) do
    local marks, text = line.text:match("^([?~ ]*)(.*)$")
    if not marks:find("?", 1, true) or math.random() < 0.6 then
      out[#out + 1] = line.spaces .. text:gsub("<(.-)>", choose):gsub("\\n", "\n")
      generate(line, marks:find("~"), out)
      out[#out + 1] = line.closer
    end
  end
  return out
end

-- The judge shares nothing with the trees: each line with its sections, and with its place where that matters.
local ORDERED = re [[^(ip access-list|acl |route-policy \S+$|config firewall policy|/ip firewall|policy-statement |filter )]]

local function flatten(section, path, out)
  local places = {}
  for _, line in ipairs(section) do
    if not line.text:find("^[!#;]") and not CLOSERS[line.text] and line.text ~= "return" then
      local list = re.match(section.text or "", ORDERED) and "" or line.text:match("^access%-list %d+")
      if list then places[list] = (places[list] or 0) + 1 end
      local name = path .. " > " .. (list and places[list] .. ". " or "") .. line.text
      local command, members = name:match("^(.*vlan batch) (.+)")
      if command or line.text:find("^vlan %d+$") then
        for vlan in (members or line.text):gmatch("%d+") do out["vlan " .. vlan] = true end
      elseif line[1] and not CLOSERS[line[1].text] or not re.match(line.text, [[^(/|config |interface |line )]]) then -- Empty, these may be hidden.
        out[name] = true
      end
      flatten(line, name, out)
    end
  end
  return out
end

local function check_same(got, wanted, commands)
  local function lines_of(text) return flatten(outline(text:gsub('%b""', function(quoted) return (quoted:gsub("\n", " ")) end)), "", {}) end
  got, wanted = lines_of(got), lines_of(wanted)
  local faults = {}
  for line in pairs(got) do faults[#faults + 1] = not wanted[line] and "extra: " .. line or nil end
  for line in pairs(wanted) do faults[#faults + 1] = not got[line] and "missing: " .. line or nil end
  assert(#faults == 0, table.concat(faults, "\n") .. "\nafter:\n" .. table.concat(commands or {}, "\n"))
end

local function open(config)
  local server = telnet.serve(device.simulator(platform, { config = config }))
  return device.open { host = server.host, port = server.port, platform = platform, username = "oper", password = "pw-Jn52x", enable = "en-Tc94h" }
end

local model = outline(fs.read(template))
local function random_config() return table.concat(generate(model, false, {}), "\n") .. "\n" end

local function change_to(d, wanted)
  local commands, plan = d:tree():commands_to(wanted)
  check.equal(plan.impossible, {})
  d:configure(commands)
  local after = d:config()
  check_same(after, wanted, commands)
  check.equal(d:tree(after):commands_to(wanted), {})
end

for seed = 1, tonumber(rounds) do
  test("seed " .. seed, function()
    math.randomseed(seed)
    local a, b = random_config(), random_config()
    local d = open(a)
    local backup = d:config()
    change_to(d, b)
    local changed = d:config()
    d:restore(backup)
    check_same(d:config(), a)
    local ok, failure = pcall(d.restore, d, changed, { verify = function() error("not wanted") end })
    assert(not ok and failure.rolled_back, tostring(failure))
    check_same(d:config(), a)
    d:apply(b)
    check.equal(d:apply(b, { check = true }).changed, false)
    d:close()
  end)
end

test("a device takes its own backup", function()
  local d = open(nil)
  local backup = d:config()
  check.equal(d:restore(backup).changed, false)
  check.equal(d:apply(backup).changed, false)
  math.randomseed(0)
  d:apply(random_config())
  check.equal(d:restore(backup).changed, true)
  check.equal(d:tree():commands_to(backup), {})
end)
