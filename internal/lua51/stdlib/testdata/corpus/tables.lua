function range(n)
  local t = {}
  for i = 1, n do t[i] = i end
  return t
end

each(try, [==[
#table.concat(range(100000), ","), select("#", unpack(range(7000)))
table.concat({ 1, "a", 2.5 }, "-"), table.concat({}, "x"), table.concat(range(5), "", 2, 4), table.concat({ [0] = "z", "a" }, "", 0)
table.concat({ 1, {} })
unpack({ 1, nil, 3 })
unpack({ [0] = 0, 1 }, -1, 2)
select(-1, 1, 2, 3), select("#"), select(2, 1, 2, 3)
local t = { 1, 2 }; table.insert(t, 3); table.insert(t, 1, 0); table.insert(t, 3, 9); return unpack(t)
local t = range(4); return table.remove(t), table.remove(t, 1), #t, t[1]
table.remove({})
table.remove({ 1 }, 5)
local t = range(3); t[3] = nil; return table.remove(t), #t
local t = range(3); t[3] = nil; table.insert(t, 1, 0); return unpack(t)
local t = { 3, 1, 2 }; table.sort(t); return unpack(t)
local t = { "b", "c", "a" }; table.sort(t, function(a, b) return a > b end); return unpack(t)
local t = { 3, 1, 2 }; t[3] = nil; table.sort(t); return unpack(t)
table.maxn({ 1, [7.5] = 1 }), table.maxn({}), table.getn({ 1, 2 })
table.foreachi({ 5, 6 }, function(i, v) if v == 6 then return i end end), table.foreach({ k = 1 }, function(k) return k end)
local t, n = { 1, 2, 3, a = 1, b = 2, [0] = 1, [-1] = 1, [1.5] = 1 }, 0; for k in pairs(t) do t[k] = nil; n = n + 1 + #t * 0 end; return n, next(t)
local t, n = { 1, 2, 3, a = 1 }, 0; for k in pairs(t) do n = n + 1; if k == 3 then table.remove(t); table.remove(t) end end; return n
local n = 0; for _ in ipairs({ 1, 2, nil, 4 }) do n = n + 1 end; return n
local t = {}; t[50331648] = "ifindex"; return #t, t[50331648], next(t)
local t, n = range(200000), 0; while #t > 0 do t[#t] = nil; n = n + 1 end; return n
]==])
each(refused, [==[
table.insert({})
table.insert({}, 1, 2, 3)
table.insert(nil, 1)
table.sort({ 1, "a" })
]==])
