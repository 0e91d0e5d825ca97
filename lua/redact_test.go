package lua_test

import "testing"

func TestWhatEachPlatformRedacts(t *testing.T) {
	t.Parallel()
	runTests(t, "secrets.lua")
}
