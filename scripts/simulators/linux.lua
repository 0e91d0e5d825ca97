local act = (...) "lib/actions"

local function files_of(device)
  device.files = device.files or {
    ["/etc/hostname"] = device.hostname .. "\n",
    ["/etc/hosts"] = device.options.config or "127.0.0.1 localhost\n",
    ["/proc/uptime"] = "1987200.00 1950000.00\n",
    ["/etc/resolv.conf"] = "nameserver 192.0.2.53\n",
  }
  return device.files
end

-- Each program returns its output, and a status unless that is 0.
local programs = {
  ["true"] = function() return "" end,
  ["false"] = function() return "", 1 end,
  uname = function(cli, words) return words[1] == "-snr" and "Linux " .. cli.device.hostname .. " 6.1.0\n" or "Linux\n" end,
  hostname = function(cli, words)
    cli.device.hostname = words[1] or cli.device.hostname
    return words[1] and "" or cli.device.hostname .. "\n"
  end,
  echo = function(cli, words) return table.concat(words, " "):gsub("%$%?", cli.status or 0) .. "\n" end,
  cat = function(cli, words)
    local text = files_of(cli.device)[words[1] or ""]
    return text or "cat: can't open '" .. (words[1] or "") .. "': No such file or directory\n", not text and 1 or nil
  end,
  tail = function(cli, words)
    local parts = {}
    for _, name in ipairs(words) do
      local text = files_of(cli.device)[name]
      if text then parts[#parts + 1] = "==> " .. name .. " <==\n" .. text end
    end
    return table.concat(parts, "\n")
  end,
}

local function run(cli, command)
  if command:match("^%(exit %d+%)$") then
    cli.status = tonumber(command:match("%d+"))
    return ""
  end
  local before, redirection, file = command:match("^(.-) +(>>?) *(/%S+)$")
  local words = {}
  for word in re.gmatch(before or command, [['[^']*'|"[^"]*"|\S+]]) do
    words[#words + 1] = word:gsub("^(['\"])(.*)%1$", "%2")
  end
  local name = table.remove(words, 1) or "true"
  local output, status = cli:run(cli:commands(), command), nil
  if not output and programs[name] then output, status = programs[name](cli, words) end
  cli.status = output and (status or 0) or 127
  if not output then return "-sh: " .. name .. ": not found\n" end
  if not file then return output end
  local files = files_of(cli.device)
  files[file] = (redirection == ">>" and files[file] or "") .. output
  return ""
end

-- A very small shell. The configuration given to it is /etc/hosts.
---@type Model
return {
  hostname = "box",
  login = { username = "{host} login: ", password = "Password: ", refusal = "Login incorrect\n", welcome = "\nBusyBox built-in shell (ash), simulated by teltool\n\n" },
  prompts = { privileged = "{user}@{host}:~$ " },
  quote = "\22",
  invalid = "",
  log = "[  754.%06d] eth0: link up",
  commands = { ["exit"] = act.logout },
  config = "",
  style = { indent = " " },
  configure = { hostname = "\nhostname (%S+)" },
  interpret = function(cli, line)
    local outputs = {}
    for command in line:gmatch("[^;]+") do outputs[#outputs + 1] = run(cli, command:match("^%s*(.-)%s*$")) end
    return table.concat(outputs)
  end,
}
