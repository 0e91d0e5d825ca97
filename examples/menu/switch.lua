-- A switch with menus and no command line, for backup.lua to try itself on. Its password is "menu".

local items = {
  { "System Information", { { "Name", "closet-3" }, { "Address", "192.0.2.30" } } },
  { "Port Settings", { { "1", "100 Full" }, { "2", "Auto" } }, { { "3", "Disabled" }, { "4", "Auto" } } },
  { "VLANs", { { "1", "default" }, { "20", "cameras" } } },
}

local function at(row, col, text) return ("\27[%d;%dH%s"):format(row, col, text) end

local function draw(s, title, rows, footer)
  s:send("\27[2J" .. at(1, 1, "\27[7m " .. title .. " \27[m") .. at(1, 60, "Uptime " .. os.time() % 1000 .. " s"))
  for i, row in ipairs(rows) do
    s:send(at(2 + i, 3, row[1]) .. at(2 + i, 20, row[2] or ""))
  end
  s:send(at(23, 1, footer))
end

local function show(s, item)
  local page, last = 1, #item - 1
  repeat
    draw(s, item[1], item[1 + page], ("Page %d of %d. N: next, Q: back"):format(page, last))
    local key = s:read(1)
    page = key == "n" and page % last + 1 or page
  until key == "q"
end

return function(s)
  draw(s, "Login", {}, "Password: ")
  if s:readline({ echo = false }) ~= "menu" then
    return draw(s, "Login", {}, "Wrong password")
  end
  local menu = { { "0. Log out" } }
  for i, item in ipairs(items) do
    table.insert(menu, i, { i .. ". " .. item[1] })
  end
  repeat
    draw(s, "Main Menu", menu, "Enter a number: ")
    local number = tonumber(s:read(1))
    if items[number] then show(s, items[number]) end
  until number == 0
end
