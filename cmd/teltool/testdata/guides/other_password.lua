-- A switch that missed the last change of password.
return device.simulator("cisco_ios", { hostname = "sw5", username = "alice", password = "old-password" })
