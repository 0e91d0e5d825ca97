each(try, [==[
local a, b = 1, 2; a, b = b, a; return a, b
local a, b, c = 1, 2, 3; a, b, c = c, a, b; return a, b, c
local a, b = 0, 1; for _ = 1, 10 do a, b = b, a + b end; return a, b
local t, i = {}, 1; i, t[i] = i + 1, "x"; return i, t[1], t[2]
local t, i = {}, 1; t[i], i = "x", i + 1; return i, t[1], t[2]
local t = { 1, 2 }; t[1], t[2] = t[2], t[1]; return t[1], t[2]
local t = {}; local u = t; t.x, t = 1, 2; return u.x, t
local t, a = {}, 5; g, t.x = 1, a; return g, t.x
local a, b; a, b = { 1 }, { 2 }; return a[1], b[1]
local a, b, c = (function() return 1, 2 end)(); return a, b, c
local a, b, c = 0, 0, 0; a, b, c = 1; return a, b, c
local n = 0; local a = 1, (function() n = 1 end)(); return a, n
local function f(s) s = (s:gsub("a", "b")); return s end; return f("aa")
local function f(s) s = (tostring(s)); return s end; return f(1)
local x = 5; x = (tostring(x) or 1) and x; return x
local x, y = 1, false; x = y or x; return x
local x = 1; x = { x }; return x[1]
local x = "a"; x = "b" .. x .. x; return x
local tostring = function(x) return "<" .. tostring(x) .. ">" end; return tostring(1)
local function f(n) return n == 0 and 1 or n * f(n - 1) end; return f(5)
local x = 1; local x = x + 1; return x
local function f() return "v" end; local t = { "a", k = f() }; return #t, t.k
local function f() return 1, 2, 3 end; return #{ f(), f() }, #{ (f()) }, #{ f(), k = 1 }, #{ k = 1, f() }
local t = { [1] = "a", "b" }; return t[1]
local function f(...) local a, b = ...; local c; c = (...); return a, b, c, select("#", ...) end; return f(1, nil, nil)
local function f(a, ...) return a, ... end; return f(), f(1, 2, 3)
local function f(a, b, c) return c end; local function g(...) return f(...) end; return g(1, 2, 3)
local o = { n = 1 }; function o:add(k) self.n = self.n + k; return self end; return o:add(2):add(3).n
local o = { a = {} }; function o.a.f(x) return x end; function o.a:g() return self end; return o.a.f(1), o.a:g() == o.a
return ((select(1, 1, 2)))
return nil and 1, false or nil, 1 and nil or 3, not 1 == 2, 1 < 2 and "y" or "n"
]==])

for _, size in ipairs({ 49, 50, 51, 100, 101, 600, 26000 }) do
  local items = ("1,"):rep(size)
  for _, ending in ipairs({ "", "k = 2", "k = 2, j = 3, 4", "unpack({ 5, 6, 7 })" }) do
    local t = assert(loadstring("return {" .. items .. ending .. "}"))()
    show(size, #t, t[1], t[#t], t.k)
  end
end

-- More constants and names than an instruction has room for.
local lines = { "local o, sum = {}, 0" }
for i = 1, 600 do
  lines[#lines + 1] = ("function o:m%d() return %d.5 end g%d = o:m%d() o.k%d = g%d + %d sum = sum + o.k%d"):gsub("%%d", i)
end
show(assert(loadstring(table.concat(lines, "\n") .. " return sum"))())
