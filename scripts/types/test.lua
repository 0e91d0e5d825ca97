---@meta

---Runs a test at once. If it raises an error, that is recorded and the script goes on.
---@param name string
---@param body fun()
---@return boolean? passed Nil if `--run` left it out, or `--offline` skipped it.
function test(name, body) end

---Assertions that show what they got and what they wanted. A note starts the message.
check = {}

---Tables are compared by their contents.
---@param got any
---@param wanted any
---@param note? string
function check.equal(got, wanted, note) end

---The opposite of `check.equal`.
---@param got any
---@param unwanted any
---@param note? string
function check.not_equal(got, unwanted, note) end

---Checks that a string has this literal text, or a table this item.
---@param got string|table
---@param part any
---@param note? string
function check.contains(got, part, note) end

---The opposite of `check.contains`.
---@param got string|table
---@param part any
---@param note? string
function check.not_contains(got, part, note) end

---Checks for a match of a regular expression, and returns as `re.match` does.
---@param got string
---@param pattern string|Regexp
---@param note? string
---@return string ...
function check.matches(got, pattern, note) end

---The opposite of `check.matches`.
---@param got string
---@param pattern string|Regexp
---@param note? string
function check.not_matches(got, pattern, note) end

---Checks that `low <= got <= high`.
---@param got number|string|nil
---@param low number
---@param high number
---@param note? string
function check.between(got, low, high, note) end

---Checks that body raises an error, and returns that.
---@param body fun()
---@param wanted? string Its kind, or a part of its message.
---@param note? string
---@return Failure|string
function check.fails(body, wanted, note) end

---Checks that each section has a matching line, and lists those that lack one.
---@param sections Tree|Tree[]
---@param line string|Regexp Its first words, or a regular expression.
---@param what? string What the sections are, such as "access ports".
function check.all_have(sections, line, what) end

---Checks that no section has a matching line, and lists those lines.
---@param sections Tree|Tree[]
---@param line string|Regexp
---@param what? string
function check.none_have(sections, line, what) end

---Calls body with each item, and lists those for which it raises an error or returns false.
---@generic T
---@param items T[]
---@param body fun(item: T): boolean?
---@param what? string
function check.each(items, body, what) end

---Checks that a list is empty, and lists what it holds.
---@param items any[]
---@param what? string
function check.none(items, what) end
