-- A hardware test: stop the boot, load an image into memory, and reset the board.
-- qemu.sh runs it on an emulated board. For a real one, name its console server:
--   teltool test examples/hardware -H console1:7001 --platform uboot
local image = assert(os.getenv("IMAGE"), "set IMAGE to the file to load")
local d = device.open(target) -- With the platform named, this stops the countdown.

local function memory(words)
  return d:run(("md.l $loadaddr %x"):format(words)):match("^%x+: ([%x ]-%x)  ")
end

test("the boot stops at the prompt", function()
  check.matches(d:run("version"), [[^U-Boot \d{4}]])
end)

test("each command runs once", function()
  d:run("setexpr second $loadaddr + 4")
  d:run("mw.l $loadaddr 0 3")
  d:run("mw.l $second 1")
  d:run("cp.l $second $loadaddr 2") -- This moves the words down by one. A repeat would move the 1 out.
  d:run("")
  check.equal(memory(3), "00000001 00000000 00000000")
end)

test("an error is one", function()
  check.fails(function() d:run("printenv no_such_variable") end, "## Error")
end)

test("the image loads", function()
  d:upload(image, "$loadaddr") -- by YMODEM; it fails unless the board's crc32 equals the file's
  check.equal(tonumber(d:run("echo $filesize"), 16), fs.stat(image).size)
  log.info(d:run("crc32 $loadaddr $filesize"))
end)

test("the board comes back from a reset", function()
  d:run("setenv before_reset yes")
  check.contains(d:reboot { wait = "1m" }, "DRAM:")
  check.equal(d:run("echo [$before_reset]"), "[]")
end)
