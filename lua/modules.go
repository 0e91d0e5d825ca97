package lua

// modules lists all that scripts get besides the standard library. Each needs a
// file in scripts/types and its rows in the manual; a test checks that.
func modules() []module {
	return []module{
		argModule(),
		targetModule(),
		inventoryModule(),
		withoutOfflineConnections(telnetModule()),
		withStoredDevices(deviceModule()),
		spawnModule(),
		reModule(),
		fsModule(),
		jsonModule(),
		csvModule(),
		textfsmModule(),
		logModule(),
		sleepModule(),
		testModule(),
		checkModule(),
	}
}
