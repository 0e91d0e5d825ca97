---@meta

---@class Found
---@field [integer] string The captures.
---@field text string The whole match.
---@field before string
---@field after string
---@field groups table<string, string> The named captures.

---A compiled regular expression.
---@class Regexp
local Regexp = {}

---Regular expressions in RE2's syntax. `re [[…]]` compiles one.
---@class re
---@overload fun(source: string): Regexp
re = {}

---Returns the captures of the first match, the whole match if there are none, or nil.
---@param text string
---@param pattern string|Regexp
---@return string? ...
function re.match(text, pattern) end

---Returns the first match with its named groups and what surrounds it, or nil.
---@param text string
---@param pattern string|Regexp
---@return Found?
function re.find(text, pattern) end

---Iterates over the matches, giving for each what `match` would.
---@param text string
---@param pattern string|Regexp
---@return fun(): string, ...
function re.gmatch(text, pattern) end

---Replaces matches as `string.gsub` does: `%1` is the first capture.
---@param text string
---@param pattern string|Regexp
---@param replacement string|table<string, string>|fun(...: string): string?
---@param most? integer
---@return string text
---@return integer count
function re.gsub(text, pattern, replacement, most) end

---Returns the pieces between matches.
---@param text string
---@param pattern string|Regexp
---@param most? integer How many pieces; the last holds the rest.
---@return string[]
function re.split(text, pattern, most) end

---Returns a pattern that matches exactly this text.
---@param text string
---@return string
function re.quote(text) end

---As `re.match`.
---@param text string
---@return string? ...
function Regexp:match(text) end

---As `re.find`.
---@param text string
---@return Found?
function Regexp:find(text) end

---As `re.gmatch`.
---@param text string
---@return fun(): string, ...
function Regexp:gmatch(text) end

---As `re.gsub`.
---@param text string
---@param replacement string|table<string, string>|fun(...: string): string?
---@param most? integer
---@return string text
---@return integer count
function Regexp:gsub(text, replacement, most) end

---As `re.split`.
---@param text string
---@param most? integer How many pieces; the last holds the rest.
---@return string[]
function Regexp:split(text, most) end
