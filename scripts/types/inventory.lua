---@meta

inventory = {}

---Returns any device of the inventory, also one that the job did not choose, ready for `device.open`.
---@param name string
---@return Target
function inventory.get(name) end
