local import = ...
local act, editor, recovery, state = import "lib/actions", import "lib/editor", import "lib/recovery", import "lib/state"

---Leaves configuration mode. A session keeps its changes, for later.
local function leave(cli)
  if cli.session then cli.device.sessions[cli.session] = cli.pending end
  cli.path, cli.pending, cli.session = nil, {}, nil
end

local function abort(cli)
  local device, name = cli.device, cli.session
  leave(cli)
  if name then device.sessions[name] = nil end
  if name and device.timer and device.timer.name == name then state.revert(device) end
end

local function commit(cli, rest)
  local device, seconds = cli.device, state.seconds(rest:match("^timer (.+)") or "", 1)
  if not cli.session or rest ~= "" and not seconds then return cli:refusal(rest) end
  if device.timer and device.timer.name ~= cli.session then return "% Cannot commit: another session is pending commit timer" end
  if seconds then state.arm(device, seconds) end
  editor.commit(cli)
  if seconds then
    device.timer.name = cli.session
    return leave(cli)
  end
  device.timer = nil
  abort(cli)
end

local function session(cli, rest)
  local name, verb, more = rest:match("^(%S*) ?(%S*) ?(.*)$")
  local device = cli.device
  device.sessions = device.sessions or {}
  if name == "" or verb ~= "" and verb ~= "commit" and verb ~= "abort" then return cli:refusal(rest) end
  if verb ~= "" and not device.sessions[name] then return "% Cannot " .. verb .. " session " .. name .. ": it does not exist" end
  cli.path, cli.session, cli.pending = {}, name, device.sessions[name] or {}
  if verb == "" then return end
  local refusal = (verb == "commit" and commit or abort)(cli, more)
  leave(cli)
  return refusal
end

local function show_sessions(cli)
  local lines, timer = { "  Name    State\n  ------- -------\n" }, cli.device.timer
  for name, pending in pairs(cli.device.sessions or {}) do
    local status = timer and timer.name == name and "pendingCommitTimer" or #pending > 0 and "pending" or "completed"
    lines[#lines + 1] = ("  %-7s %s\n"):format(name, status)
  end
  return table.concat(lines)
end

local function show_session(cli, rest)
  local pending = (cli.device.sessions or {})[rest:match("^%S*")]
  return pending and recovery.show_uncommitted { device = cli.device, pending = pending } or "% Cannot find that session"
end

local function prompt(cli) return "{host}(config" .. (cli.session and "-s-" .. cli.session:sub(1, 6) or "") .. "{mode})#" end

---@type Model
return {
  extends = "cisco_ios",
  hostname = "localhost",
  login = { greeting = "", refusal = "Login incorrect\n\n" },
  prompts = { config = prompt },
  pager = { text = "\27[7m --More-- \27[27m", erase = "\r\27[K" },
  invalid = "% Invalid input",
  caret = false,
  log = "Mar  1 00:12:34 {host} Ebra: %%LINEPROTO-5-UPDOWN: Line protocol on Interface Ethernet%d, changed state to up",
  commands = {
    ["enable"] = act.enable,
    ["exit"] = act.logout,
    ["terminal length *"] = function(cli, rest) return act.page_length(cli, rest) or "Pagination disabled." end,
    ["terminal width *"] = "Width set to 511 columns.",
    ["show version"] = "Arista DCS-7050TX-64, simulated by teltool\nSoftware image version: 4.28.3M\nSerial number: {serial}\nUptime: 3 weeks and 2 days",
  },
  privileged = {
    ["show running-config"] = act.show_config(),
    ["configure"] = act.configure(),
    ["configure terminal"] = act.configure(),
    ["write memory"] = act.save "Copy completed successfully.",
    ["show startup-config"] = act.show_saved(),
    ["show running-config diffs"] = recovery.show_unsaved "",
    ["configure session *"] = session,
    ["configure replace *"] = recovery.replace("", "% Cannot open the file"),
    ["show configuration sessions"] = show_sessions,
    ["show session-config named *"] = show_session,
    ["reload"] = recovery.offer_save(
      { "System configuration has been modified. Save? [yes/no/cancel/diff]:" },
      act.after({ { "Proceed with reload? [confirm]", default = true } }, recovery.restart)),
    ["reload now"] = recovery.restart,
  },
  heading = "! Command: show running-config\n! Time: {now}\n!\n",
  config = [[
hostname {host}
!
username operator secret sha512 $6$Qx1$Zb7kTe
!
interface Ethernet1
   description to the core
!
]],
  style = { indent = "   ", closer = false },
  configure = {
    commands = {
      ["end"] = leave,
      ["exit"] = function(cli) return (#cli.path > 0 and act.up or leave)(cli) end,
      ["commit *"] = commit,
      ["abort"] = abort,
      ["show session-config diffs"] = recovery.show_uncommitted,
    },
    shows = "^show? ",
    banner = { terminator = "EOF", invitation = "Enter TEXT message. Type '%s' on its own line to end.\n" },
  },
}
