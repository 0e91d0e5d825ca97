---@meta

---The words after the script's name, which is `arg[0]`.
---@type string[]
arg = {}

---@class Target
---@field name string
---@field host string
---@field port integer?
---@field platform string?
---@field username string?
---@field password string?
---@field enable string?
---@field console? { username: string?, password: string? } the login of its console server
---@field fallback? Account[]
---@field max_accounts? integer
---@field otp? fun(): string returns a one-time code
---@field vars table<string, string> Every column of the device's inventory row.

---The device that this run is for. It is nil if no devices were given.
---@type Target
target = nil

---What teltool's functions raise. `tostring` gives the message.
---@class Failure
---@field kind "connect"|"trust"|"timeout"|"closed"|"auth"|"command"|"question"|"incomplete"|"parse"|"limit"|"cancelled"|"script"
---@field message string
