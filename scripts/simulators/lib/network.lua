-- What a simulated device knows of itself and of the network round it.
--
-- Its interfaces follow its configuration. Behind the first that is up, it sees one
-- neighbor and two hosts. Numbers are made from its name, so that devices differ.
local network = {}

---@class SimulatedInterface
---@field name string
---@field mac string twelve hexadecimal digits
---@field disabled? boolean
---@field description? string
---@field address? string
---@field prefix? integer

local function number_of(cli)
  local number = 0
  for _, byte in ipairs { cli.device.hostname:byte(1, -1) } do number = (number * 31 + byte) % 0x1000000 end
  return number
end

local function mac_of(cli, index) return ("0200%06x%02x"):format(number_of(cli), index % 256) end

function network.serial(cli) return ("SIM%08d"):format(number_of(cli)) end

---Writes twelve digits in groups, as in 0200.0000.0001.
function network.grouped(mac, size, separator)
  return (mac:gsub(("."):rep(size), "%0" .. separator):sub(1, -2))
end

local function prefix_of(mask)
  if tonumber(mask) then return tonumber(mask) end
  local hosts = 0
  for octet in mask:gmatch("%d+") do hosts = hosts * 256 + 255 - tonumber(octet) end
  return 32 - math.floor(math.log(hosts + 1) / math.log(2) + 0.5)
end

local function read_setting(port, line)
  local address, mask = line:match("^[ip ]*address (%d+%.[%d.]+)[ /]([%d.]+)")
  if address and not port.address then port.address, port.prefix = address, prefix_of(mask) end
  port.description = port.description or line:match('^description "?(.-)"?;?$')
  port.disabled = port.disabled or line == "shutdown" or line:find("^disable;?$") ~= nil
end

---@return SimulatedInterface[]
function network.interfaces(cli)
  local ports, port, in_braces = {}, nil, false
  for line in cli.device.store:text():gmatch("[^\n]+") do
    if line:find("^%S") then port, in_braces = nil, line == "interfaces {" end
    local name = line:match("^interface (%S+)$") or in_braces and line:match("^    (%S+) {$")
    if name then
      port = { name = name, mac = mac_of(cli, #ports + 1) }
      table.insert(ports, port)
    elseif port then
      read_setting(port, line:match("^%s*(.*)$"))
    end
  end
  return ports
end

---Returns the neighbor, and then the hosts.
---@param ports SimulatedInterface[]
---@return { name: string?, address: string, mac: string, port: string }[]
function network.peers(cli, ports)
  for _, port in ipairs(ports) do
    if not port.disabled then
      return {
        { name = "core1", address = "192.0.2.254", mac = "00005e0053fe", port = port.name },
        { address = "192.0.2.10", mac = mac_of(cli, 0xa0), port = port.name },
        { address = "192.0.2.11", mac = mac_of(cli, 0xa1), port = port.name },
      }
    end
  end
  return {}
end

return network
