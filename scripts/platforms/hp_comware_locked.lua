-- The full command line has a password of its own. Give it as the enable secret.
---@type Platform
return {
  extends = "hp_comware",
  description = "HP 1910, 1920 and 1950, unlocking their command line",
  evidence = "published",
  login = { password = { "Please input password:" } },
  enable = {
    command = "_cmdline-mode on",
    otherwise = "xtd-cli-mode", -- the 1950
    answers = { { re [=[All commands can be displayed.*\[Y/N\]]=], "y" } },
  },
}
