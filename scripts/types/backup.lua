---@meta

---@class Device
local Device = {}

---Says whether the running configuration differs from the saved one. It raises if the platform cannot show that.
---@param running? string the running configuration, if it has been read already
---@return boolean
function Device:unsaved(running) end

---Prints the unified diff of two configurations, without their volatile lines. It masks nothing.
---@param before string
---@param after string
---@param file string the name in the diff's heading
function Device:print_diff(before, after, file) end
