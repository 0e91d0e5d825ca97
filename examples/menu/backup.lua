-- Backs up a switch that has only menus, by storing each page of its settings.
--
--   teltool serve examples/menu/switch.lua --listen 127.0.0.1:2323 &
--   TELTOOL_PASSWORD=menu teltool run examples/menu/backup.lua -H 127.0.0.1:2323

local pages = { "System Information", "Port Settings", "VLANs" }

local s = telnet.open(target, { screen = true })
s:expect_screen("Password:")
s:sendline(target.password, { secret = true })

-- The switch draws its last row last, so that row shows that a page is whole.
local MENU, PAGE = "Enter a number:", re [[Page (\d+) of (\d+)\. .*Q: back]]
assert(s:expect_screen({ MENU, "Wrong password" }).index == 1, "the switch refused the password")

local stored = {}
for _, title in ipairs(pages) do
  s:key(s:expect_screen(re([[(\d)\. ]] .. title))[1])
  table.insert(stored, "== " .. title)
  local page = 0
  repeat
    page = page + 1
    if page > 1 then s:key("n") end
    s:expect_screen("Page " .. page .. " of")
    local footer = s:expect_screen(PAGE)
    -- The first row has the uptime, which would make every backup differ.
    table.insert(stored, (footer.before:gsub("^[^\n]*\n+", ""):gsub("%s+$", "")))
  until footer[1] == footer[2]
  s:key("q")
  s:expect_screen(MENU)
end
s:key("0")

local path = "backups/" .. target.name .. ".txt"
fs.write(path, table.concat(stored, "\n") .. "\n")
print("saved " .. path)
