local act = (...) "lib/actions"

---@type Model
return {
  extends = "cisco_ios",
  hostname = "console",
  login = { greeting = "\n", username = "User:", password = "Password:", refusal = "" },
  enable = { password = "Password:", refusal = "Incorrect Password!" },
  quote = false,
  pager = { text = "--More-- or (q)uit", erase = "\r                  \r" },
  commands = {
    ["enable"] = act.enable,
    ["exit"] = function(cli) return (cli.privileged and act.disable or act.logout)(cli) end,
    ["logout"] = act.logout,
    ["terminal length *"] = act.page_length,
    ["show system"] = "System Description: Dell Ethernet Switch\nMachine Type: PowerConnect 7024, simulated by teltool\nSystem Up Time: 23 days, 00h:00m:00s",
    ["show version"] = "Serial Number..................... {serial}\n\nunit  image1   image2   current-active  next-active\n1     5.1.8.2  5.1.9.4  image2          image2",
  },
  privileged = {
    ["show running-config"] = act.show_config(),
    ["configure"] = act.configure(),
    ["copy running-config startup-config"] =
        act.after({ { "This operation may take a few minutes.\n\nAre you sure you want to save? (y/n) ", key = true } }, act.save "\nConfiguration Saved!"),
  },
  config = [[
!Current Configuration:
hostname "{host}"
username "operator" password 5f4dcc3b5aa765d61d8327deb882cf99 encrypted
!
interface Gi1/0/1
 description "to the core"
!
]],
  ending = "exit\n",
  configure = { banner = false },
}
