---@meta

---Starts a program on a pty. No shell reads the words.
---@param command string[]|SpawnOptions the program and its arguments, and any options
---@param options? SpawnOptions
---@return Session
function spawn(command, options) end
