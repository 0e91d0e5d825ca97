each(try, [==[
undefined()
local x; x()
local t = {}; t.missing()
local t = {}; t:missing()
local t = {}; t[1]()
local x; return x.y
local x; x.y = 1
local x; x:y()
local x; return (function() return x.y end)()
return undefined.y
local t = {}; return t.a.b
local t = { a = 5 }; t.a.b = 1
local n = 1; return n + undefined
local t = {}; return t * 2
local s = "x"; return s + 1
local s = "1"; return s + {}
local t = {}; return -t
local s = "x"; return -s
local x; return "a" .. x .. "b"
local t = {}; return t.a .. "b"
return "a" .. true
local x; return #x
return #5
return 1 < "2"
return {} < {}
return nil > 1
return "a" <= 1
local t = {}; t[nil] = 1
local t = {}; t[0/0] = 1
for i = 1, "x" do end
for i = nil, 2 do end
for i = 1, 2, {} do end
for k in 5 do end
local t = {}; setmetatable(t, { __index = t }); return t.x
error("plain")
error("bare", 0)
error()
error(nil)
error(true)
error(42)
select(2, pcall(error, { code = 7 })).code
select(2, pcall(function() assert(1, "unused"); error({ code = 8 }) end)).code
assert(1, 2, 3)
assert(false)
assert(nil, "why")
pcall(pcall, error, "x")
pcall(nil)
xpcall(function() error("a") end, function(e) return e .. "!" end)
xpcall(function() return 1, 2 end, print)
xpcall(function() local x; x() end, function(e) return e end)
loadstring("return 1 + 1")()
select(2, pcall(loadstring("error('x')")))
select(2, pcall(loadstring("local a\nerror('x')", "@file.lua")))
local parts, i = { "return ", "4", "2" }, 0; return load(function() i = i + 1; return parts[i] end)()
loadfile("testdata/absent.lua")
]==])

local function blameCaller() error("level two", 2) end
local function caller()
  blameCaller()
end
show(pcall(caller))
show(debug.getinfo(1).currentline, debug.getinfo(1).short_src, debug.getinfo(caller).linedefined, debug.getinfo(print).what)
show((function() local function named() return debug.getinfo(1).name end; return (named()) end)())
show(debug.traceback("message"):match("^message\nstack traceback:\n\t[^\n]*errors.lua:%d+: in main chunk"))

each(refused, [==[
x = = 1
x = 1e
x = "unfinished
break
return ...; end
function f() return ... end
local function f() f() end f()
local t = setmetatable({}, { __index = function(t, k) return t[k] end }); return t.x
local function f() return 1 + ("x"):gsub(".", f) end f()
setmetatable(setmetatable({}, { __metatable = 1 }), {})
setfenv(print, {})
ipairs()
pairs(nil)
select(0)
rawset({}, nil, 1)
tostring()
unpack({}, 1, 1e8)
]==])
