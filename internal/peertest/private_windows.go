package peertest

import (
	"testing"
	"unsafe"

	"golang.org/x/sys/windows"
)

// CheckPrivate fails the test unless a file or a folder is for its owner alone.
func CheckPrivate(t testing.TB, path string) {
	t.Helper()
	token, err := windows.GetCurrentProcessToken().GetTokenUser()
	Check(t, err)
	descriptor, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	Check(t, err)
	list, _, err := descriptor.DACL()
	if err != nil || list == nil {
		t.Fatalf("%s has no access list: %v", path, err)
	}
	for i := range uint32(list.AceCount) {
		var entry *windows.ACCESS_ALLOWED_ACE
		Check(t, windows.GetAce(list, i, &entry))
		who := (*windows.SID)(unsafe.Pointer(&entry.SidStart))
		// Wine makes the list from the file's mode, and always adds the system's account.
		if !who.Equals(token.User.Sid) && !who.IsWellKnown(windows.WinCreatorOwnerRightsSid) && !who.IsWellKnown(windows.WinLocalSystemSid) {
			t.Errorf("%s is not private: %v", path, descriptor)
		}
	}
}
