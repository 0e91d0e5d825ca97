-- Works a full-screen menu by its labels, wherever they stand in it.
--
--   teltool run examples/menu/labels.lua "Time zone"
--
-- The menu here is whiptail's. For a device, use telnet.open(target, { screen = true }).

local function selected(screen)
  local bar = screen.highlighted[1]
  return bar and bar.text
end

-- Moves down to a label and presses Enter. Each key waits for the bar to move, so a slow line cannot make it overshoot.
local function choose(s, label)
  s:expect_screen(label)
  local at, seen = selected(s:expect_screen(selected)), {}
  while not at:find(label, 1, true) do
    assert(not seen[at], label .. " is on the screen, but is no item of the menu")
    seen[at] = true
    s:key("down")
    at = selected(s:expect_screen(function(screen)
      local now = selected(screen)
      return now and now ~= at
    end))
  end
  s:key("enter")
end

local s = spawn({
  "whiptail", "--title", "Setup", "--notags", "--menu", "What do you want to change?", "14", "50", "5",
  "net", "Network", "password", "Password", "zone", "Time zone", "update", "Firmware update",
}, { screen = true, term = "xterm", timeout = 5 })

choose(s, arg[1] or "Time zone")
local _, output = s:wait()
print("chose " .. output:match("%l+$")) -- whiptail ends by printing the item's tag
