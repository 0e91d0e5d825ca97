---@meta

---Seconds, or a string such as "500ms" or "1m30s".
---@alias Duration number|string

---Pauses this script. To wait for a device, use `expect` instead.
---@param duration Duration
function sleep(duration) end
