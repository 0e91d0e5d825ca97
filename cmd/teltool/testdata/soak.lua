-- The devices of one round of the soak. Each has its own platform, faults and seed.
local round = arg.params
local account = { username = "oper", password = "pw-Jn52x", enable = "en-Tc94h" }

local function serve(platform, options)
  for key, value in pairs(account) do options[key] = value end
  local server = telnet.serve(device.simulator(platform, options))
  return { host = server.host, port = server.port, platform = platform }
end

local function config_of(target)
  local d = device.open(target, account)
  local config = d:config()
  d:close()
  return config
end

local rows, configs = { "name,host,port,platform,username,password,enable" }, {}
for number, platform in ipairs(round.platforms) do
  if not configs[platform] then
    local changed = serve(platform, {})
    local d = device.open(changed, account)
    d:configure(round.changes[platform])
    configs[platform] = d:config()
    round.expect(platform, config_of(serve(platform, { config = configs[platform] })))
  end
  local name, seed = "d" .. number, round.seed + number
  local target = serve(platform, {
    config = configs[platform],
    seed = seed,
    split = seed % 2 == 0,
    pager = seed % 5 == 0,
    log = seed % 3 * 0.15,
    stall = 0.01,
    drop = 0.02,
    on_line = function(line) round.heard(name, line) end,
  })
  rows[#rows + 1] = table.concat({ name, target.host, target.port, platform, account.username, account.password, account.enable }, ",")
end
round.run(table.concat(rows, "\n"))
