return { extends = "cisco_ios", config = { check = function() return true end } }
