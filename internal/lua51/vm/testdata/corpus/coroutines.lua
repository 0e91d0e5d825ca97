each(try, [==[
local f = coroutine.wrap(function(a, b) local c, d = coroutine.yield(a + b, nil); return c, d, nil end); return select("#", f(1, 2)), f(3, 4)
local t = {}; for x in coroutine.wrap(function() for i = 1, 3 do coroutine.yield(i) end end) do t[#t + 1] = x end; return unpack(t)
local co = coroutine.create(function() end); return coroutine.status(co), coroutine.resume(co), coroutine.status(co), coroutine.resume(co)
coroutine.resume(coroutine.create(function() error("inside") end))
coroutine.resume(coroutine.create(function() local x; return x.y end))
select(2, coroutine.resume(coroutine.create(function() error({ code = 1 }) end))).code
local co; co = coroutine.create(function() return coroutine.status(co), coroutine.running() == co, coroutine.resume(co) end); return coroutine.resume(co)
local a; a = coroutine.create(function() return coroutine.wrap(function() return coroutine.status(a) end)() end); return coroutine.resume(a)
coroutine.running(), type(coroutine.create(function() end))
local n = 0; local f = coroutine.wrap(function() while true do n = n + 1; coroutine.yield() end end); f(); f(); return n
local f = coroutine.wrap(function() return coroutine.yield(1) end); return f(), f(2, 3)
local n = 0; for i = 1, 3000 do n = n + coroutine.wrap(function() coroutine.yield(1) end)() end; return n
]==])
each(refused, [==[
coroutine.yield()
coroutine.resume(1)
local f = coroutine.wrap(function() end); f(); f()
local function f() coroutine.wrap(f)() end f()
]==])
