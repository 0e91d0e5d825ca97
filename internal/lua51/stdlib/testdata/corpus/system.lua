for _, time in ipairs({ 0, 951782400, 1104537600, 1700000000, 1735603199 }) do
  for conversion in ("aAbBcCdDeFgGhHIjklmMnpPrRStTuUVwWxXyYzZ%Q"):gmatch(".") do
    io.write(conversion, "=", os.date("!%" .. conversion, time), " ")
  end
  local d = os.date("*t", time)
  show(d.year, d.month, d.day, d.hour, d.min, d.sec, d.wday, d.yday, d.isdst, os.time(d), os.date("%s 100%", time))
end
show(os.time({ year = 2024, month = 14, day = -3 }), os.time({ year = "2020", month = "1", day = "2", hour = 0 }))
show(os.difftime(5, 3), type(os.clock()), os.getenv("NO_SUCH_VARIABLE"), os.setlocale(), os.execute("exit 0"))

path = os.tmpname()
each(try, [==[
local f = io.open(path, "w"); return f:write("one\n", 2, " 3.5e1 0x10\n\nlast"), f:flush(), f:close(), io.type(f), tostring(f), io.type(1)
local f = io.open(path); return f:read(), f:read("*n", "*n", "*n", "*l", "*l", 2, 0, "*a", "*a", "*l")
local f = io.open(path); return f:read("*n"), f:read(1), f:seek(), f:seek("set", 4), f:read(1), f:seek("end"), f:read(0), f:read(1)
local t = {}; for line in io.lines(path) do t[#t + 1] = line end; return unpack(t)
local f = io.open(path, "a"); f:write("!"); f:close(); f = io.open(path, "rb"); f:seek("end", -2); return f:read("*a")
local f = io.open(path, "r+"); f:read(1); f:seek(); f:write("N"); f:seek("set"); return f:lines()()
io.open(path):write("x")
io.open(path, "a"):read()
io.open("testdata/absent")
io.open("testdata"):read()
io.input(path); return io.read(3), io.input():close()
io.output(path); io.write("return 1, ", "2"); io.close(); io.output(io.stdout); return dofile(path)
local f = io.tmpfile(); f:write("temp"); f:seek("set"); return f:read("*a"), f:close()
local p = io.popen("echo hello"); return p:read("*a"), p:close()
local p = io.popen("cat > " .. path, "w"); p:write("piped"); p:close(); return io.open(path):read("*a")
io.stdout:close()
os.rename(path, path .. "2"), os.remove(path .. "2"), (os.remove(path))
]==])
each(refused, [==[
io.lines("testdata/absent")
local f = io.tmpfile(); f:close(); f:read()
io.tmpfile():read("*x")
io.tmpfile():seek("nowhere")
io.write({})
os.time({ year = 2020 })
]==])

package.preload.made = function(name) return { name = name } end
package.preload.old = function(name) module(name, package.seeall); function twice(x) return tostring(2 * x) end end
show(require("made").name, require("made") == package.loaded.made, require("string") == string, require("old").twice(2), old._NAME)
