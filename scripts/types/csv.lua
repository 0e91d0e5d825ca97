---@meta

csv = {}

---Returns rows as CSV, in which no cell is a formula.
---@param rows table[] each holds its values by name, or is a list
---@param options? { columns: string[]?, header: boolean?, separator: string? }
---@return string
function csv.encode(rows, options) end

---Returns the rows of CSV text: by the header's names, or as lists if `header` is false.
---@param text string
---@param options? { header: boolean?, separator: string? }
---@return table[]
function csv.decode(text, options) end
