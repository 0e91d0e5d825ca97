---@meta

---@class json
---@field null userdata What `null` decodes to, since a table cannot hold nil.
json = {}

---Returns JSON, with keys sorted. A table whose keys are 1 to n is a list.
---@param value any
---@param options? { indent: integer }
---@return string
function json.encode(value, options) end

---Returns the value of JSON text, or raises an error with its line and column.
---@param text string
---@return any
function json.decode(text) end

---Returns a new table that is encoded as `{}`, not `[]`, while it is empty.
---@return table
function json.object() end
