package lua_test

import "testing"

func TestInstrumentWithoutEcho(t *testing.T) {
	runSessions(t, `
		local answers = { ["*IDN?"] = "Acme,PSU,1,2\r\n", ["MEAS:VOLT? 10"] = "+4.99E+00\r\n" }
		local got = {}
		local server = telnet.serve(function(s)
			while true do
				s:send("SCPI> ")
				table.insert(got, s:expect("\n").before)
				s:send(answers[got[#got]] or "")
			end
		end)
		local d = device.open(server.host, server.port, { platform = "generic", timeout = 2 })
		check.equal({ d:run("*IDN?"), d:run("VOLT 5"), d:run("MEAS:VOLT? 10") }, { "Acme,PSU,1,2", "", "+4.99E+00" })
		check.equal(got, { "*IDN?", "VOLT 5", "MEAS:VOLT? 10" })
	`)
}
