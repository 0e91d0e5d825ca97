---@meta

---In every row, what the device does not show is nil.
---@class FactsRow
---@field hostname? string
---@field model? string
---@field serial? string
---@field version string
---@field uptime? integer in seconds

---@class InterfaceRow
---@field interface string
---@field status "up"|"down"|"disabled"
---@field address? string the first IPv4 address, as in 192.0.2.1/24
---@field mac? string
---@field description? string

---@class MacRow
---@field mac string
---@field vlan? string
---@field interface? string
---@field type? "dynamic"|"static"|string

---@class ArpRow
---@field address string
---@field mac string
---@field interface? string

---@class NeighborRow
---@field interface string
---@field neighbor? string
---@field neighbor_interface? string
---@field chassis_id? string
---@field address? string
---@field protocol "lldp"|"cdp"

---@class Device
local Device = {}

---Returns a table that has the same columns on every platform, and those columns.
---@param name "facts"|"interfaces"|"macs"|"arp"|"neighbors"
---@param options? { timeout: Duration? }
---@return (FactsRow|InterfaceRow|MacRow|ArpRow|NeighborRow)[] rows
---@return string[] columns
function Device:collect(name, options) end
