local import = ...
local act, editor = import "lib/actions", import "lib/editor"

local HIERARCHIES = " system interfaces protocols routing-options policy-options snmp vlans firewall security chassis routing-instances "

---Shows the edits that wait for a commit. Each has left its text in pending, under itself.
local function compare(cli)
  local shown = {}
  for i, edit in ipairs(cli.pending) do shown[i] = cli.pending[edit] end
  return table.concat(shown)
end

---Takes the last two words of a set command for the statement, and the others for its blocks.
local function grammar(cli, line)
  if line == "show | compare" then return compare(cli) end
  local words = {}
  for word in re.gmatch(line, [["[^"]*"|\S+]]) do words[#words + 1] = word end
  local verb = table.remove(words, 1)
  if verb ~= "set" and verb ~= "delete" or #words < 2 or not HIERARCHIES:find(" " .. words[1] .. " ", 1, true) then return nil end
  local blocks = math.max(1, #words - (verb == "set" and 2 or 1))
  local path, statement = {}, table.concat(words, " ", blocks + 1)
  for i = 1, blocks do path[i] = words[i] .. " {" end
  editor.change(cli, function(store)
    if verb == "set" then store:set(path, statement .. ";") else store:unset(path, statement) end
  end)
  cli.pending[cli.pending[#cli.pending]] = ("[edit %s]\n%s   %s;\n"):format(table.concat(words, " ", 1, blocks), verb == "set" and "+" or "-", statement)
  return ""
end

local function leave(cli)
  if #cli.pending == 0 or cli:ask("Exit with uncommitted changes? [yes,no] (yes) ") == "yes" then
    act.discard(cli)
    return "Exiting configuration mode"
  end
end

---@type Model
return {
  hostname = "junos",
  login = { greeting = "\n{host} (ttyp0)\n\n", username = "login: ", password = "Password:", refusal = "Login incorrect\n", welcome = "\n--- JUNOS 21.4R3 built 2026-03-01\n" },
  prompts = { privileged = "\n{master:0}\n{user}@{host}> ", config = "\n{master:0}[edit]\n{user}@{host}# " },
  quote = "\22",
  pager = { text = "---(more)---", erase = "\r            \r" },
  invalid = "syntax error.",
  caret = true,
  log = "Mar  1 00:12:34 {host} mib2d[%d]: %%DAEMON-4-SNMP_TRAP_LINK_DOWN: ifName ge-0/0/1",
  commands = {
    ["exit"] = act.logout,
    ["quit"] = act.logout,
    ["set cli screen-length *"] = function(cli, rest) return act.page_length(cli, rest) or "Screen length set to " .. rest end,
    ["set cli screen-width *"] = function(_, rest) return "Screen width set to " .. rest end,
    ["set cli complete-on-space off"] = "Disabling complete-on-space",
    ["show version"] = "Hostname: {host}\nModel: ex4300-48t, simulated by teltool\nJunos: 21.4R3",
    ["show configuration"] = act.show_config(),
    ["configure"] = act.configure "Entering configuration mode",
    ["configure private"] = act.configure "warning: uncommitted changes will be discarded on exit\nEntering configuration mode",
    ["configure exclusive"] = act.configure "warning: uncommitted changes will be discarded on exit\nEntering configuration mode",
  },
  heading = "## Last commit: {changed} by admin\n",
  config = [[
version 21.4R3;
system {
    host-name {host};
    root-authentication {
        encrypted-password "$6$Qx1$Zb7kTe"; ## SECRET-DATA
    }
}
interfaces {
    ge-0/0/0 {
        description "to the core";
    }
}
]],
  style = { indent = "    ", closer = function() return "}" end },
  configure = {
    commands = {
      ["exit"] = leave,
      ["exit configuration-mode"] = leave,
      ["top"] = act.nothing,
      ["commit"] = act.commit "commit complete",
      ["commit check"] = "configuration check succeeds",
      ["rollback *"] = function(cli)
        cli.pending = {}
        return "load complete"
      end,
    },
    commits = true,
    grammar = grammar,
    hostname = "\n +host%-name ([^\n;]+)",
  },
}
