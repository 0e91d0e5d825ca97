local mt = {}
local function box(v) return setmetatable({ v = v }, mt) end
local function unbox(x) return type(x) == "table" and x.v or x end
for _, event in ipairs({ "add", "sub", "mul", "div", "mod", "pow", "concat" }) do
  mt["__" .. event] = function(a, b) return event .. "(" .. unbox(a) .. "," .. unbox(b) .. ")" end
end
mt.__unm = function(a) return "minus " .. a.v end
mt.__eq = function(a, b) return a.v == b.v end
mt.__lt = function(a, b) return a.v < b.v end
mt.__call = function(self, ...) return self.v, ... end
mt.__tostring = function(a) return "box " .. a.v end
mt.__len = function() return 99 end
local a, b = box(1), box(2)
show(a + b, a - 1, 2 * b, "3" / a, a % "4", a ^ b, -a)
show(a .. b, "x" .. "y" .. a, a .. "x" .. "y", 1 .. a .. 2 .. b)
show(a == box(1), a ~= b, a == 1, a < b, a > b, a <= b, b <= a, rawequal(a, box(1)), #a)
show(a(5, 6))
show((function() return a(7) end)())
show(tostring(a), pcall(a, 8))

local log = {}
local proxy = setmetatable({}, {
  __index = function(_, k) return k .. "?" end,
  __newindex = function(t, k, v) log[#log + 1] = k; rawset(t, k, v) end,
})
proxy.x, proxy[1] = 1, 2
proxy.x = 3
show(proxy.y, proxy[2], proxy.x, #log, rawget(proxy, "y"))

local Base = {}
Base.__index = Base
function Base:name() return "base " .. self.id end
local Derived = setmetatable({}, Base)
Derived.__index = Derived
show(setmetatable({ id = 1 }, Derived):name(), getmetatable(setmetatable({}, { __metatable = "no" })), getmetatable(1))

function string.trim(s) return s:match("^%s*(.-)%s*$") end
show(("  x "):trim(), getmetatable("").__index == string, ("x").nothing)
