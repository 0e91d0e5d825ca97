-- Sends files to lrzsz and gets them back, through a shell behind a telnetd.
local port, username, password, here, there = ...

local s = device.open({ host = "127.0.0.1", port = tonumber(port), username = username, password = password, platform = "generic" }).session
local function finish()
  s:expect("$ ")
  s:sendline("echo status $?")
  check.equal(s:expect(re [[status (\d+)\n]])[1], "0")
  s:expect("$ ")
end
s:sendline("cd " .. there)
finish()

-- Every byte, and what TELNET treats specially. With small blocks, their numbers pass 13, 255 and 0 too.
local bytes = {}
for byte = 0, 255 do bytes[byte + 1] = string.char(byte) end
local data = (table.concat(bytes) .. "\255\255\r\0\r\n\r\r\0\0\24\24"):rep(125) .. "\26"
local padded = data .. ("\26"):rep(-#data % 128)
fs.write(here .. "/a file", data)

test("XMODEM to rx, with checksums and with CRCs", function()
  for flags, block in pairs { [""] = 128, ["-c"] = 1024 } do
    s:sendline(("rx -q %s x%d"):format(flags, block))
    s:send_xmodem(here .. "/a file", { block = block })
    finish()
    check.equal(fs.read(there .. "/x" .. block) == padded, true)
  end
end)

test("XMODEM from sx", function()
  s:sendline("sx -q x128")
  s:receive_xmodem(here .. "/sized", { size = #data })
  finish()
  check.equal(fs.read(here .. "/sized") == data, true)
end)

test("YMODEM to rb", function()
  local last
  s:sendline("rb -q")
  s:send_ymodem(here .. "/a file", { progress = function(done, total) last = { done, total } end })
  finish()
  check.equal(fs.read(there .. "/a file") == data, true)
  check.equal(last, { #data, #data })
end)

test("YMODEM from sb, whose names stay inside the folder", function()
  s:sendline(": >empty; sb -q -k -f " .. there .. "/'a file' empty")
  check.equal(s:receive_ymodem(here .. "/got"), { here .. "/got/a file", here .. "/got/empty" })
  finish()
  check.equal(fs.read(here .. "/got/a file") == data, true)
  check.equal(fs.read(here .. "/got/empty"), "")
end)

test("a transfer that is stopped leaves the old file", function()
  s:sendline("sx -q x128")
  check.fails(function() s:receive_xmodem(here .. "/sized", { progress = function() error("stop") end }) end, "stop")
  check.equal(fs.read(here .. "/sized") == data, true)
end)
