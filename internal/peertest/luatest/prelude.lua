-- What the corpus prints its results with.

-- show prints values so that their types and all their bytes can be told.
function show(...)
  local shown = {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    if type(value) == "string" then
      shown[i] = '"' .. value:gsub("[^ -~]", function(c) return "\\" .. c:byte() end) .. '"'
    elseif value ~= value then
      shown[i] = "nan" -- its sign depends on the processor
    elseif type(value) == "number" or type(value) == "boolean" then
      shown[i] = tostring(value)
    else
      shown[i] = type(value)
    end
  end
  print(table.concat(shown, " "))
end

-- try shows the results of source, or its error.
function try(source)
  io.write(source, " --> ")
  show(pcall(assert(loadstring("return " .. source, "=try") or loadstring(source, "=try"))))
end

-- refused shows only whether source fails, where the words may differ.
function refused(source)
  local chunk = loadstring(source)
  print(source, not chunk and "syntax" or not pcall(chunk))
end

-- each calls fn on every line of text.
function each(fn, text)
  for line in text:gmatch("[^\n]+") do fn(line) end
end
