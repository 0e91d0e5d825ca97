each(try, [==[
local n = 0; local function inc() n = n + 1 end; pcall(error, "x"); inc(); return n
local n = 0; local function inc() n = n + 1 end; pcall(function() return nil + 1 end); inc(); return n
local n = 0; local function inc() n = n + 1 end; xpcall(function() inc(); error() end, inc); inc(); return n
local n = 0; for _ = 1, 3 do pcall(function() n = n + 1; error("again") end) end; return n
local n = 0; coroutine.resume(coroutine.create(function() n = 1; error() end)); (function() n = n + 1 end)(); return n
local get; pcall(function() local x = 7; get = function() x = x + 1; return x end; error() end); return get(), get()
local f = {}; for i = 1, 3 do f[i] = function() return i end end; return f[1](), f[3]()
local f = {}; for k, v in ipairs({ 4, 5 }) do f[k] = function() return v end end; return f[1](), f[2]()
local f; while true do do local x = 1; f = function() return x end; break end end; local y = 2; return f()
local f; for i = 1, 3 do if i == 2 then local x = i; f = function() return x end; break end end; local a, b, c, d, e = 9, 9, 9, 9, 9; return f()
local f, i = {}, 0; repeat i = i + 1; local x = i; f[i] = function() return x end until x == 3; return f[1](), f[3]()
local n = 0; repeat local x = n; n = n + 1 until (function() return x end)() == 2; return n
local a = 1; local function f() return function() a = a + 1; return a end end; return f()(), f()(), a
local n = 0; while n < 3 do while false do end n = n + 1 end; return n
local n = 0; for k in next, { 1, 2 } do n = n + k end; return n
local n = 0; do local a, b, c = 7, 7, 7 end; for k in function(s, c) if not c and not s then return 1 end end do n = n + k end; return n
local s = 0; for i = "1", "3" do s = s + i end; for i = 10, 1, -3 do s = s + i end; for i = 1, 0 do s = 0 end; return s
local s = 0; for i = 0, 1, 0.25 do s = s + i; i = 9 end; return s
local function f(n) if n == 0 then return "done" end return f(n - 1) end; return f(100000)
local function f(n) if n == 0 then return 0 end return 1 + f(n - 1) end; return f(10000)
local function f() return x end; setfenv(f, { x = 3 }); return f(), getfenv(f).x, getfenv(0) == _G, getfenv(print) == _G
local function f() setfenv(1, { y = 4 }); return y end; return f()
return rawget(_G, "ma" .. "th") == math, _G._G == _G, _VERSION
]==])
