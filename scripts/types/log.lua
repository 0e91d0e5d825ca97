---@meta

---Lines on standard error, with secrets masked. `log(…)` is `log.info(…)`.
---@class log
---@overload fun(...: any)
log = {}

---Logs a line, but only with `-v`.
---@param ... any
function log.debug(...) end

---Logs a line. A table is shown with its contents.
---@param ... any
function log.info(...) end

---Logs a line that starts with "warning:".
---@param ... any
function log.warn(...) end

---Logs a line that starts with "error:". The script goes on.
---@param ... any
function log.error(...) end
