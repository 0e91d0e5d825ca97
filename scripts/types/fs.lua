---@meta

---Files. Paths are relative to the current folder, and a failure is raised.
fs = {}

---Returns all of a file.
---@param path string
---@return string
function fs.read(path) end

---Replaces a file atomically, with mode 0600, and makes the folders above it.
---@param path string
---@param text string
function fs.write(path, text) end

---Adds to the end of a file in one write. Many devices may share the file.
---@param path string
---@param text string
function fs.append(path, text) end

---Reports whether there is such a file or folder.
---@param path string
---@return boolean
function fs.exists(path) end

---Describes a file, or returns nil. `modified` compares with `os.time()`.
---@param path string
---@return { size: integer, modified: integer, folder: boolean }?
function fs.stat(path) end

---Returns the names in a folder, sorted.
---@param path string
---@return string[]
function fs.list(path) end

---Makes a folder and those above it, if they are missing.
---@param path string
function fs.mkdir(path) end

---Moves a file or a folder, and replaces a file that is in the way.
---@param from string
---@param to string
function fs.rename(from, to) end

---Removes a file or an empty folder.
---@param path string
---@return boolean existed
function fs.remove(path) end
